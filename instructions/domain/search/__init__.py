"""The words of search: queries, synonyms, index terms and snippets."""
