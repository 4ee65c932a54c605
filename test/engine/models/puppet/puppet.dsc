[stand]
Script, char
Step, int, , p
Value, float, 1, p
Work, char
Fine, float, 6

[distribution]
Script, char
Step, int, , p
Value, float, 1, p
Work, char
Fine, float, 6

[tree]
Script, char
Step, int, , p
Value, float, 1
Work, char
Fine, float, 6
