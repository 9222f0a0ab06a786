# The skills that one node runs.

string provider         # its RunSkill action, relative to the robot's namespace
Skill[] skills
