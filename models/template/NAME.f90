! NAME: dominant height from site index and age. Replace the equation and the columns with your own.
module equations
  use gyst
  implicit none

  ! The codes of NAME.err.
  integer, parameter :: bad_site_index = 1, bad_age = 2

contains

  ! Loblolly pine, in feet (Harrison and Borders 1996).
  pure real(dp) function height(site_index, age)
    real(dp), intent(in) :: site_index, age
    height = site_index*((1 - exp(-0.014452_dp*age))/0.30323_dp)**0.8216_dp
  end function

  ! Reads the row, and writes it as it will be after so many years.
  integer function advance(data, years) result(code)
    character(*), intent(inout) :: data
    real(dp), intent(in) :: years
    type(gyst_call) :: io
    character(:), allocatable :: stand
    real(dp) :: site_index, age

    ! The columns of NAME.dsc, in its order.
    call io%start(data)
    call io%get(stand)
    call io%get(site_index)
    call io%get(age)

    code = bad_site_index
    if (.not. gyst_within(site_index, 40.0_dp, 90.0_dp)) return
    code = bad_age
    if (.not. gyst_within(age, 1.0_dp, 60 - years)) return

    age = age + years

    ! The same columns, with the decimals of NAME.dsc.
    call io%put(stand)
    call io%put(site_index, 1)
    call io%put(age, 0)
    call io%put(height(site_index, age), 2)
    call io%end_row()
    code = io%finish(data)
  end function

end module

! Entry points stand outside any module, so that they keep their names.

integer function stand_ini(data, work)
  use equations
  implicit none
  character(*) :: data, work
  stand_ini = advance(data, 0.0_dp)
end function

integer function stand_grow(data, work)
  use equations
  implicit none
  character(*) :: data, work
  stand_grow = advance(data, 1.0_dp)
end function
