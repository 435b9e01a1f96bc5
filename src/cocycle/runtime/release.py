"""This release, and which results of earlier ones are in doubt. docs/changelog.md says why."""

RELEASE = "0.2.0"

TRUSTED_UP_TO = 64
"""Vertices. A stored result for a larger graph names its release; one that does not is from 0.1."""

DOUBT = f"cocycle 0.1 could be wrong on graphs with more than {TRUSTED_UP_TO} vertices"
OFFER = "--recheck (in Python, recheck=True)"
