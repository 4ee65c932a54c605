/* C takes the string apart and Fortran does the arithmetic. */
#include <stdio.h>
#include <stdlib.h>

double basal_area(double dbh);

int stand_ini(char *string) {
  double dbh = atof(string);
  sprintf(string, "%.1f\t%.4f\r\n", dbh, basal_area(dbh));
  return 0;
}
