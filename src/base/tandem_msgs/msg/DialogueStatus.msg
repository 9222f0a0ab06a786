# Where the conversation stands.

string IDLE=idle
string BUSY=busy
string ASKING=asking
string WAITING=waiting  # for a person to do something

string SENTENCE=sentence
string NAME=name
string YES_OR_NO=yes_or_no

string state
string expects
uint32 heard            # lines dealt with since the start
uint32 said             # lines spoken since the start
string[] suggestions    # sentences that make sense now
