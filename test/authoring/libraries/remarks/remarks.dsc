[tree]
Name, char
Size, float, 1
