module constants
  double precision, parameter :: pi = acos(-1d0)
end module
