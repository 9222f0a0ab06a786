# What an interlocutor adds to the conversation, and where it stands after that.

string source           # the node
string text             # a line for the robot to say; empty if only the stance changed
string because          # its answer to "why?", if it has a new one
string state            # these three are as in DialogueStatus
string expects
string[] suggestions
uint32 taken            # how many utterances it has taken since it started
