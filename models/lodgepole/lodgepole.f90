! Pure lodgepole pine in Alberta (GYPSY 2009): the entry points. gypsy.f90 has the equations.

integer function gyst_parameter(name, value) result(known)
  use gyst
  use stands
  implicit none
  character(*) :: name
  real(dp) :: value
  known = 0
  call gyst_take(name, value, 'heightGrowth', height_growth, known)
  call gyst_take(name, value, 'basalAreaGrowth', basal_area_growth, known)
  call gyst_take(name, value, 'mortality', mortality, known)
  call gyst_take(name, value, 'yieldScale', yield_scale, known)
end function

integer function stand_ini(data, work) result(code)
  use gyst
  use stands
  implicit none
  character(*) :: data, work
  type(gyst_call) :: io
  type(stand) :: s
  call io%start(data)
  code = read_stand(io, s)
  if (code /= ok) return
  call write_stand(io, s)
  code = io%finish(data)
end function

integer function stand_grow(data, work) result(code)
  use gyst
  use stands
  implicit none
  character(*) :: data, work
  type(gyst_call) :: io
  type(stand) :: s
  call io%start(data)
  code = read_stand(io, s)
  if (code == ok) code = grow_stand(s)
  if (code /= ok) return
  call write_stand(io, s)
  code = io%finish(data)
end function

! 2 cm classes. A class at either end with under 0.01 stems per hectare joins its neighbour.
integer function stand_to_dist(data, work) result(code)
  use gyst
  use gypsy
  use stands
  implicit none
  character(*) :: data, work
  real(dp), parameter :: pi = acos(-1.0_dp), fewest = 0.01_dp
  type(gyst_call) :: io
  type(stand) :: s
  real(dp) :: x, dbh, listed, up_to
  call io%start(data)
  code = read_stand(io, s)
  if (code /= ok) return
  x = s%age - years_to_breast_height(s%site_index)
  code = too_short
  if (x <= 0 .or. s%height <= breast_height) return
  dbh = 1
  listed = 0
  do while (listed < s%trees)
    up_to = s%trees*share_below(dbh + 1, s%height, s%trees, x)
    if (s%trees - up_to < fewest) up_to = s%trees
    if (up_to >= fewest) then
      call io%put(s%name)
      call io%put(s%age, 0)
      call io%put(dbh, 0)
      call io%put(up_to - listed, 2)
      call io%put((up_to - listed)*pi*(dbh/200)**2, 4)
      call io%end_row()
      listed = up_to
    end if
    dbh = dbh + 2
  end do
  code = io%finish(data)
end function
