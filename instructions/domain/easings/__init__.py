"""What an act makes less restrictive at any future moment, and what would undo a lowering."""
