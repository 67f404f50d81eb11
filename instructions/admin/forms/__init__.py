"""The desk's forms. They turn what is typed into the domain's values, and write nothing."""
