"""Tools for authors: warnings, diagrams and conversation scripts."""
