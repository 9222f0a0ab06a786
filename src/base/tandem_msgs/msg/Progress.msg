# Something that happened while a skill or a program ran.

string STEP=step            # the robot starts a step
string TURN=turn            # a partner's turn starts
string PROMPT=prompt        # the partner has done nothing for a while
string WRONG=wrong          # the partner did something else, to `subject`
string SEEN=seen            # the partner's step is done
string REMEDY=remedy        # a skill failed because of `subject`, and the robot does as it was once told
string SUSPENDED=suspended  # something more urgent took a resource
string RESUMED=resumed
string ENDED=ended          # `subject` is the failure, or empty

string event
string program
uint32 step             # index among the program's own steps
string who              # "robot", or a person's name
string description      # the step as a command, such as "put the toy on the left"
string subject
string[] roles
string[] players        # who plays each role
