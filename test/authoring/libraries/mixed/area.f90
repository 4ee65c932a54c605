! Sorts before the module that it uses, so the build must put them in order.
real(c_double) function basal_area(dbh) bind(c)
  use, intrinsic :: iso_c_binding
  use constants
  real(c_double), value :: dbh
  basal_area = pi*(dbh/24)**2
end function
