# A table of values: the answer to a query, or the new matches of a watched pattern.

string name             # the watch that this belongs to, if any
string[] variables
string[] values         # row after row
uint32 rows             # a pattern with no variables gives one empty row if it holds
