# A change in what is moving, touching or in view.

string MOVING=moving
string CONTACT=contact
string VISIBLE=visible

builtin_interfaces/Time stamp
string kind
string subject
string other            # the second thing of a contact
bool value              # true when it starts, false when it ends
