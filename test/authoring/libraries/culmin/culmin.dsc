[stand]
ID, int
Site^Index, float, 1
Age, int, , p
Volume, float, 1, p
MAI, float, 3, p
Calls, int
