[stand]
Name, char
[distribution]
Name, char
[tree]
Name, char
