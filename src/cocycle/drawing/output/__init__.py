"""A scene in each format."""
