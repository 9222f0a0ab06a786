# The robot has entered or left a zone.

builtin_interfaces/Time stamp
string zone
string kind             # target, obstacle, special or room
bool entered
