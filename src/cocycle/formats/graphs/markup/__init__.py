"""Nested documents: XML, JSON, DOT and GML."""
