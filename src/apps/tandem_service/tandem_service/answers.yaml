# What the robot says when it is asked something, or told to tell it. A file of the same form and
# name in its knowledge folder goes before this one.
format: 1
answers:
  - asked: [yourself, something about yourself, who are you, your name]
    says: I am $robot, a service robot. I can fetch things, find people and show them the way.
  - asked: [your team's name, what is your team called, your team]
    says: My team's name is Tandem.
  - asked: [your team's country, where is your team from, where are you from]
    says: My team has no one country. Tandem is open source, and made wherever it is used.
  - asked: [your team's affiliation, your team's university]
    says: My team's affiliation is the Tandem project.
  - asked: [the time, what time is it now, the current time]
    says: The time is $time.
  - asked: [what day is today, what day is it, the day of the week, what weekday is it]
    says: Today is $weekday.
  - asked: [what day is tomorrow]
    says: Tomorrow is $tomorrow.
  - asked: [the day of the month, the date, today's date]
    says: It is day $day of the month, $day $month $year.
  - asked: [what month is it]
    says: It is $month.
  - asked: [what year is it]
    says: It is $year.
  - asked: [how are you]
    says: I am well, thank you.
  - asked: [a joke]
    says: I would tell you a joke about my planner, but I have not planned that far.
