"""Makes a draft of a parsed spreadsheet or document, by way of a bulletin file.

`scopes` gives each item its subdivision, `subdivision_defaults` proposes what a new one lacks, and
`matching` finds the entries that the items restate. `proposing` writes the file; `drafts` loads it.
"""

from ..parsing.items import Choices
from .drafts import Imported, draft_import
from .proposing import Proposed, propose

__all__ = ["Choices", "Imported", "Proposed", "draft_import", "propose"]
