"""Released names of the document reader. An import writes its bulletin file in `importing`."""

from typing import Any

from instructions.domain.entry.contents import LIST_OF_KIND, Facts
from instructions.exchange.documents.proposals import DocumentScope, ParsedDocument


def document_bulletin(self: ParsedDocument) -> dict[str, Any]:
    """Build a bulletin file, less the parts of its heading that the document does not state."""
    scopes: dict[DocumentScope, dict[str, Any]] = {}
    for proposal in self.proposals:
        written, content = scopes.setdefault(proposal.scope, {}), proposal.content
        if isinstance(content, Facts):
            written.update(content.written())
        else:
            entry = {"key": proposal.key, **content.written()}
            written.setdefault(LIST_OF_KIND[content.kind], []).append(entry)
    heading = {"title": self.title, "effective": self.effective}
    bulletin: dict[str, Any] = {name: value for name, value in heading.items() if value}
    for scope, written in scopes.items():
        if scope.kind == "system":
            bulletin["system"] = written
        else:
            division = {"division": scope.division} if scope.division else {}
            named = {"slug": scope.slug, **division, **written}
            bulletin.setdefault(f"{scope.kind}s", []).append(named)
    return bulletin
