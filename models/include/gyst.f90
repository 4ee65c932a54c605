! Reads and writes a GYST model's rows, so that the model is only its equations. `gyst build` finds this module.
!
!   integer function stand_grow(data, work)
!     use gyst
!     character(*) :: data, work
!     type(gyst_call) :: io
!     character(:), allocatable :: plot
!     real(dp) :: age
!     call io%start(data)
!     call io%get(plot)
!     call io%get(age)
!     call io%put(plot)
!     call io%put(age + 1, 0)
!     call io%end_row()
!     stand_grow = io%finish(data)
!   end function
!
! docs/writing-a-model.md is the guide.
module gyst
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  implicit none
  private
  public :: dp, gyst_call, gyst_blank, gyst_is_blank, gyst_within, gyst_or, gyst_take

  ! What `finish` returns when reading or writing failed. Give them lines in the .err file.
  integer, parameter, public :: gyst_not_a_number = 901, gyst_too_large = 902

  character, parameter :: tab = achar(9), lf = achar(10), cr = achar(13), nul = achar(0)
  integer, parameter :: text_bytes = 255

  ! A blank is a NaN with a mark, which tells it from the NaN of a failed equation.
  integer(int64), parameter :: blank_bits = int(z'7ff80000000b1a4c', int64)

  ! A fit sets this to 1, because it must see what a very small change of a parameter does.
  real(dp) :: unrounded = 0

  type :: gyst_call
    integer :: rows = 0 ! in the input
    character(:), allocatable, private :: input, output
    integer, private :: at = 1, written = 0, fault = 0
  contains
    procedure :: start, next_row, end_row, finish
    procedure, private :: get_text, get_number, put_text, put_number
    generic :: get => get_text, get_number
    generic :: put => put_text, put_number
  end type

contains

  pure real(dp) function gyst_blank()
    integer(int64) :: bits
    bits = blank_bits ! through a variable: a constant would lose the mark
    gyst_blank = transfer(bits, 1.0_dp)
  end function

  elemental logical function gyst_is_blank(x)
    real(dp), intent(in) :: x
    gyst_is_blank = .not. (x >= 0 .or. x < 0)
  end function

  ! False for a blank, so one test rejects both a missing value and a wild one.
  elemental logical function gyst_within(x, low, high)
    real(dp), intent(in) :: x, low, high
    gyst_within = x >= low .and. x <= high
  end function

  ! A cell's value, or the default if it is blank.
  elemental real(dp) function gyst_or(x, otherwise)
    real(dp), intent(in) :: x, otherwise
    gyst_or = merge(otherwise, x, gyst_is_blank(x))
  end function

  ! For the export gyst_parameter, which sets `known` to 0 and then calls this once for each of the model's parameters.
  subroutine gyst_take(name, value, own_name, own, known)
    character(*), intent(in) :: name, own_name
    real(dp), intent(inout) :: value, own
    integer, intent(inout) :: known
    if (known /= 0) return
    if (name == own_name) call exchange(own)
    if (name == 'gyst_unrounded') call exchange(unrounded)
  contains
    subroutine exchange(held)
      real(dp), intent(inout) :: held
      real(dp) :: old
      old = held
      held = value
      value = old
      known = 1
    end subroutine
  end subroutine

  ! Takes a copy of the input, and stands at its first row.
  subroutine start(io, data)
    class(gyst_call), intent(out) :: io
    character(*), intent(in) :: data
    integer :: n
    do n = 1, len(data)
      if (data(n:n) == nul) exit
      if (data(n:n) == lf) io%rows = io%rows + 1
    end do
    if (n > 1) then
      if (data(n - 1:n - 1) /= lf) io%rows = io%rows + 1
    end if
    io%input = data(:n - 1)//lf
    allocate (character(1024) :: io%output)
  end subroutine

  ! Moves to the next input row, past any cells that were not read.
  subroutine next_row(io)
    class(gyst_call), intent(inout) :: io
    io%at = min(io%at + index(io%input(io%at:), lf), len(io%input))
  end subroutine

  ! The next cell. Past the end of the row, cells are empty.
  subroutine get_text(io, text)
    class(gyst_call), intent(inout) :: io
    character(:), allocatable, intent(out) :: text
    integer :: after
    after = io%at - 1 + scan(io%input(io%at:), tab//cr//lf)
    text = io%input(io%at:after - 1)
    io%at = merge(after + 1, after, io%input(after:after) == tab)
  end subroutine

  subroutine get_number(io, x)
    class(gyst_call), intent(inout) :: io
    real(dp), intent(out) :: x
    character(:), allocatable :: text
    integer :: point, status, i
    call get_text(io, text)
    x = gyst_blank()
    if (text == '') return
    point = index(text, '.')
    if (len(text) <= 15 .and. text /= '.' .and. verify(text, '0123456789.') == 0 .and. index(text(point + 1:), '.') == 0) then
      ! The usual case, without READ, which is slow. Up to 15 digits are exact.
      x = 0
      do i = 1, len(text)
        if (i /= point) x = 10*x + (iachar(text(i:i)) - iachar('0'))
      end do
      if (point > 0) x = x/10.0_dp**(len(text) - point)
      return
    end if
    status = verify(trim(adjustl(text)), '0123456789.+-eEdD')
    if (status == 0) read (text, *, iostat=status) x
    if (status == 0 .and. abs(x) <= huge(x)) return
    x = gyst_blank()
    io%fault = gyst_not_a_number
  end subroutine

  subroutine append(io, text)
    class(gyst_call), intent(inout) :: io
    character(*), intent(in) :: text
    if (io%written > 2**29) then
      io%fault = gyst_too_large
      return
    end if
    if (io%written + len(text) > len(io%output)) io%output = io%output//repeat(' ', len(io%output) + len(text))
    io%output(io%written + 1:io%written + len(text)) = text
    io%written = io%written + len(text)
  end subroutine

  ! Adds a cell of text, without its trailing blanks. A tab or line break in it becomes a space.
  subroutine put_text(io, text)
    class(gyst_call), intent(inout) :: io
    character(*), intent(in) :: text
    integer :: n, i
    n = min(len_trim(text), text_bytes)
    ! Cut before a UTF-8 character that would be split.
    do while (n > 0 .and. n < len_trim(text))
      if (iand(ichar(text(n + 1:n + 1)), 192) /= 128) exit
      n = n - 1
    end do
    do i = 1, n
      call append(io, merge(' ', text(i:i), scan(text(i:i), tab//cr//lf//nul) > 0))
    end do
    call append(io, tab)
  end subroutine

  ! Adds a number, rounded half away from zero to 0 to 15 decimals.
  subroutine put_number(io, x, decimals)
    class(gyst_call), intent(inout) :: io
    real(dp), intent(in) :: x
    integer, intent(in) :: decimals
    character(32) :: text
    integer(int64) :: rest
    integer :: places, first, digits
    places = merge(10, max(0, min(decimals, 15)), unrounded > 0)
    if (ibclr(transfer(x, blank_bits), 63) == blank_bits) then
      call append(io, tab)
    else if (abs(x)*10.0_dp**places < 1e15_dp) then
      rest = int(abs(x)*10.0_dp**places + 0.5_dp, int64)
      if (x < 0 .and. rest > 0) call append(io, '-')
      first = len(text)
      text(first:) = tab
      do digits = 1, 16
        first = first - 1
        text(first:first) = achar(iachar('0') + int(mod(rest, 10_int64)))
        rest = rest/10
        if (digits == places) then
          first = first - 1
          text(first:first) = '.'
        end if
        if (rest == 0 .and. digits > places) exit
      end do
      call append(io, text(first:))
    else
      ! NaN and Infinity too, so that GYST can name the column.
      write (text, '(es25.16e3)') x
      call append(io, trim(adjustl(text))//tab)
    end if
  end subroutine

  ! Ends an output row.
  subroutine end_row(io)
    class(gyst_call), intent(inout) :: io
    io%written = verify(io%output(:io%written), tab, back=.true.)
    call append(io, cr//lf)
  end subroutine

  ! Hands the output to GYST and returns the entry point's code. Assigning to the whole of `data` would pad megabytes.
  integer function finish(io, data)
    class(gyst_call), intent(inout) :: io
    character(*), intent(inout) :: data
    if (io%written >= len(data)) io%fault = gyst_too_large
    finish = io%fault
    if (finish /= 0) return
    data(:io%written) = io%output(:io%written)
    data(io%written + 1:io%written + 1) = nul
  end function

end module
