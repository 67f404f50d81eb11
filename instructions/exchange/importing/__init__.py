"""A spreadsheet or a document into a draft, by way of a bulletin file.

`sources` reads the file into items. `scopes` gives each its subdivision, `groundwork` proposes
what a new subdivision lacks, and `matching` finds the entries in force that the items restate.
`proposing` writes the bulletin file, and `drafts` loads it as any other is loaded.
"""

from ..parsing.items import Choices
from .drafts import Imported, draft_import
from .proposing import Proposed, propose

__all__ = ["Choices", "Imported", "Proposed", "draft_import", "propose"]
