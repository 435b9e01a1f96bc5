"""The engine that every search runs on. It knows no mathematics."""
