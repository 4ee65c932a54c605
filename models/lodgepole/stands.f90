! A row of the Stand view: its checks, what is predicted for it, and a year's growth.
module stands
  use gyst
  use gypsy
  implicit none
  private
  public :: stand, read_stand, grow_stand, write_stand

  ! The codes of lodgepole.err.
  integer, parameter, public :: ok = 0, bad_site_index = 1, bad_age = 2, too_old = 3, bad_trees = 4, bad_height = 5, &
                                bad_basal_area = 6, too_short = 7

  real(dp), parameter :: oldest = 200, poorest_site = 5, best_site = 30, least_factor = 100, greatest_factor = 30000

  ! Local multipliers, which are no part of GYPSY. At 1 they change nothing.
  real(dp), public :: height_growth = 1, basal_area_growth = 1, mortality = 1, yield_scale = 1

  ! A predicted_ value repeats one that the model predicted. While the two agree the value is predicted afresh,
  ! so it follows a change of site index or trees. Once they differ, someone has typed a measurement.
  type :: stand
    character(:), allocatable :: name
    real(dp) :: site_index, age, trees, height, basal_area, density_factor, predicted_height, predicted_basal_area
  end type

  abstract interface
    pure real(dp) function rising(unknown, s)
      import :: dp, stand
      real(dp), intent(in) :: unknown
      type(stand), intent(in) :: s
    end function
  end interface

contains

  pure real(dp) function height_on_site(site_index, s)
    real(dp), intent(in) :: site_index
    type(stand), intent(in) :: s
    height_on_site = top_height(site_index, s%age)
  end function

  pure real(dp) function trees_with_factor(density_factor, s)
    real(dp), intent(in) :: density_factor
    type(stand), intent(in) :: s
    trees_with_factor = density(density_factor, breast_height_site_index(s%site_index), s%age)
  end function

  ! Where f reaches the target, by bisection. Blank if it does not between low and high.
  pure real(dp) function solve(f, s, target, low, high) result(middle)
    procedure(rising) :: f
    type(stand), intent(in) :: s
    real(dp), intent(in) :: target
    real(dp), value :: low, high
    integer :: i
    middle = gyst_blank()
    if (.not. gyst_within(target, f(low, s), f(high, s))) return
    do i = 1, 40
      middle = (low + high)/2
      if (f(middle, s) < target) then
        low = middle
      else
        high = middle
      end if
    end do
  end function

  pure logical function is_measured(value, predicted)
    real(dp), intent(in) :: value, predicted
    is_measured = .not. (gyst_is_blank(value) .or. gyst_within(value, predicted, predicted))
  end function

  ! Adds the increment of each age from `first` to the stand's own. There is none below breast height.
  pure real(dp) function accumulate_basal_area(s, start, first) result(B)
    type(stand), intent(in) :: s
    real(dp), intent(in) :: start
    integer, intent(in) :: first
    real(dp) :: y, Sb, N0
    integer :: A
    y = years_to_breast_height(s%site_index)
    Sb = breast_height_site_index(s%site_index)
    N0 = density(s%density_factor, Sb, 0.0_dp)
    B = start
    do A = first, nint(s%age)
      if (A > y) B = max(0.0_dp, B + basal_area_growth*basal_area_increment(A - y, Sb, N0, B, SC=1.0_dp, z=0.0_dp))
    end do
  end function

  ! Trees decide the density factor. It is kept while it still gives them, so that their rounding does not build up.
  subroutine complete_density(s)
    type(stand), intent(inout) :: s
    if (.not. gyst_within(s%density_factor, least_factor, greatest_factor)) s%density_factor = gyst_blank()
    if (gyst_is_blank(s%trees)) s%trees = trees_with_factor(s%density_factor, s)
    if (abs(trees_with_factor(s%density_factor, s) - s%trees) < 0.006_dp) return
    s%density_factor = solve(trees_with_factor, s, s%trees, least_factor, greatest_factor)
  end subroutine

  integer function complete_stand(s) result(code)
    type(stand), intent(inout) :: s
    code = bad_age
    if (.not. gyst_within(s%age, 1.0_dp, oldest)) return

    code = bad_site_index
    if (gyst_is_blank(s%site_index)) then
      s%site_index = anint(100*solve(height_on_site, s, s%height, poorest_site, best_site))/100
      s%predicted_height = gyst_blank()
    end if
    if (.not. gyst_within(s%site_index, poorest_site, best_site)) return

    code = bad_trees
    call complete_density(s)
    if (gyst_is_blank(s%density_factor)) return

    code = bad_height
    if (is_measured(s%height, s%predicted_height)) then
      if (.not. gyst_within(s%height/top_height(s%site_index, s%age), 1/3.0_dp, 3.0_dp)) return
      s%predicted_height = gyst_blank()
    else
      s%height = top_height(s%site_index, s%age)
      s%predicted_height = s%height
    end if

    code = bad_basal_area
    if (is_measured(s%basal_area, s%predicted_basal_area)) then
      if (.not. gyst_within(s%basal_area, 0.0_dp, 120.0_dp)) return
      s%predicted_basal_area = gyst_blank()
    else
      s%basal_area = accumulate_basal_area(s, 0.0_dp, 1)
      s%predicted_basal_area = s%basal_area
    end if
    code = ok
  end function

  integer function read_stand(io, s) result(code)
    type(gyst_call), intent(inout) :: io
    type(stand), intent(out) :: s
    real(dp) :: old_result
    integer :: i
    call io%get(s%name)
    call io%get(s%site_index)
    call io%get(s%age)
    call io%get(s%trees)
    call io%get(s%height)
    call io%get(s%basal_area)
    do i = 1, 5 ! QMD to Merch MAI
      call io%get(old_result)
    end do
    call io%get(s%density_factor)
    call io%get(s%predicted_height)
    call io%get(s%predicted_basal_area)
    code = complete_stand(s)
  end function

  integer function grow_stand(s) result(code)
    type(stand), intent(inout) :: s
    real(dp) :: H1, N1
    code = too_old
    if (s%age + 1 > oldest) return
    H1 = s%height
    N1 = s%trees
    s%height = s%height*top_height(s%site_index, s%age + 1)/top_height(s%site_index, s%age)
    s%age = s%age + 1
    s%trees = trees_with_factor(s%density_factor, s)
    s%basal_area = accumulate_basal_area(s, s%basal_area, nint(s%age))
    ! Multiplied growth or mortality leaves the published curves, so its result is carried on as a measurement is.
    if (abs(height_growth - 1) > 0) then
      s%height = H1 + height_growth*(s%height - H1)
      s%predicted_height = gyst_blank()
    end if
    if (abs(mortality - 1) > 0) then
      s%trees = N1*(s%trees/N1)**mortality
      s%density_factor = solve(trees_with_factor, s, s%trees, least_factor, greatest_factor)
      s%predicted_basal_area = gyst_blank()
    end if
    if (.not. gyst_is_blank(s%predicted_height)) s%predicted_height = s%height
    if (.not. gyst_is_blank(s%predicted_basal_area)) s%predicted_basal_area = s%basal_area
    code = ok
  end function

  subroutine write_stand(io, s)
    type(gyst_call), intent(inout) :: io
    type(stand), intent(in) :: s
    real(dp), parameter :: pi = acos(-1.0_dp)
    real(dp) :: V, Vm
    V = yield_scale*total_volume(s%basal_area, s%height)
    Vm = merchantable_volume(V, s%basal_area, s%trees, s%height)
    call io%put(s%name)
    call io%put(s%site_index, 2)
    call io%put(s%age, 0)
    call io%put(s%trees, 2)
    call io%put(s%height, 4)
    call io%put(s%basal_area, 4)
    call io%put(200*sqrt(s%basal_area/s%trees/pi), 2)
    call io%put(V, 2)
    call io%put(Vm, 2)
    call io%put(V/s%age, 4)
    call io%put(Vm/s%age, 4)
    call io%put(s%density_factor, 5)
    call io%put(s%predicted_height, 4)
    call io%put(s%predicted_basal_area, 4)
    call io%end_row()
  end subroutine

end module
