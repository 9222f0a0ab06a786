# All that one source holds to be true now. Each message replaces the last from the same source.
# The arrays are parallel: one entry for each fact.

std_msgs/Header header
string source
string[] believers      # "robot", or the person who believes the fact
string[] subjects
string[] predicates
string[] objects
