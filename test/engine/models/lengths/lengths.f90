! Reports its hidden lengths, and prints numbers as Fortran does: padded, with exponents, with no line end.
integer function stand_ini(data, work)
  implicit none
  character(len=*) :: data, work
  character, parameter :: tab = char(9)
  integer :: number

  stand_ini = 0
  if (data(1:5) == 'stars') then
    write (data(1:80), '(A,A,I2)') 'stars', tab, 12345
  else if (data(1:4) == 'read') then
    read (data(1:4), '(I4)') number
    stand_ini = number
  else
    print *, 'from Fortran'
    write (data, '(A10,A,I12,A,I6,A,F3.2,A,1PD12.4)') 'lengths', tab, len(data), tab, len(work), tab, 0.5, tab, 100d0
  end if
end function stand_ini
