! Reads rows with the module gyst and writes them back.
integer function tree_ini(data, work)
  use gyst
  implicit none
  character(*) :: data, work
  integer, parameter :: decimals(3) = [0, 3, 8]
  type(gyst_call) :: io
  character(:), allocatable :: name
  real(dp) :: x
  integer :: row, column
  call io%start(data)
  do row = 1, io%rows
    call io%get(name)
    call io%put(name)
    do column = 1, 3
      call io%get(x)
      call io%put(x, decimals(column))
    end do
    call io%next_row()
    call io%end_row()
  end do
  tree_ini = io%finish(data)
end function

! Writes the first row `whole` times, with a line break in its name and the square root of `three`.
integer function stand_to_tree(data, work)
  use gyst
  implicit none
  character(*) :: data, work
  type(gyst_call) :: io
  character(:), allocatable :: name
  real(dp) :: whole, three
  integer :: row
  call io%start(data)
  call io%get(name)
  call io%get(whole)
  call io%get(three)
  do row = 1, nint(whole)
    call io%put('one'//achar(10)//'two')
    call io%put(whole, 0)
    call io%put(sqrt(three), 3)
    call io%end_row()
  end do
  stand_to_tree = io%finish(data)
end function
