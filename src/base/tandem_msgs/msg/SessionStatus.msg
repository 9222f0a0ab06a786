# Where a therapy session stands.

string IDLE=idle
string RUNNING=running
string PAUSED=paused
string WAITING=waiting  # for a button, or at a breakpoint

string state
string session
uint32 step             # index among the session's own steps
string[] steps          # each in words
string note             # why it is paused, or what it waits for
string[] components     # those that are running now
