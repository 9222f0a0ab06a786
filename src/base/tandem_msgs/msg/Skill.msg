# The declaration of a skill. Conditions are "subject predicate object", with an optional
# leading "not"; `$name` stands for an argument and `$agent` for whoever acts.

string name
string summary
string doing            # what the robot says as it starts, such as "Grasping"
string[] verbs
string[] argument_names
string[] argument_types # thing, place, person, text or number
uint8[] argument_required
string[] preconditions
string[] effects
string[] resources      # arm, base, head or voice
