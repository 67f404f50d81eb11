"""Reading what is in force; drafting, publishing and voiding. Only this code writes entries."""
