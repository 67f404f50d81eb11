"""Random text full of signs that Markdown and Typst could take for something else."""

import re

from hypothesis import strategies as st

_LINE_STARTS = [
    *["", "", "", "\n", "- ", "+ ", "* ", "> ", ">", "# ", "## ", "| ", "  ", "    ", "\t"],
    *["1. ", "3. ", "007. ", "2) ", "1985. ", "```", "~~~ ", "[note]: ", "- " * 13, "> " * 25],
]
_WORDS = ["10", "25", "4.5", "mph", "Stop", "Rule 93", "Élan", "½", "%", "@"]
_SIGNS = [
    *" " * 6,
    *"*_`\\|[]()<>#!-=~\"',\x07\u202e\r",
    *["**", "__", "\\|", "&#53;", "&amp;", "<b>", "](", "](/x)", '](/x "30 tons")', "<tel:7>"],
]
_WHOLE_LINES = ["a|b\n-|-", "|a|\n|-:|", "---", "===", "-", "```", ""]

_pieces = st.lists(st.sampled_from(_WORDS) | st.sampled_from(_SIGNS), max_size=9).map("".join)
_starts = st.lists(st.sampled_from(_LINE_STARTS), max_size=2).map("".join)
_line = st.builds(str.__add__, _starts, _pieces) | st.sampled_from(_WHOLE_LINES)
awkward_text = st.lists(_line, min_size=1, max_size=7).map("\n".join)


def missing(typed, shown):
    """The first word, figure or sign of `typed` that `shown` lacks in its order, or None."""
    pieces = re.compile(r"\d+|[^\W\d_]+|[%@&,;/!]")
    rest = iter(pieces.findall(shown))
    return next((piece for piece in pieces.findall(typed) if piece not in rest), None)
