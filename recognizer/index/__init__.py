"""The multi-stage search of long lists: a cached index, and lexical access into it."""
