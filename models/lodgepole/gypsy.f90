! The equations of GYPSY (Huang, Meng and Yang 2009) for lodgepole pine, without the terms for other species.
!
! A total age (yr)        x breast-height age     S top height (m) at total age 50    Sb the same at breast-height age 50
! H top height (m)        N stems/ha              F stems/ha at total age 50          N0 stems/ha at age 0
! B basal area (m2/ha)    V volume (m3/ha)
module gypsy
  use gyst, only: dp
  implicit none
  private :: k, q

  real(dp), parameter :: breast_height = 1.3_dp

contains

  pure real(dp) function k(S, A)
    real(dp), intent(in) :: S, A
    k = 1 + exp(12.84571_dp - 5.73936_dp*sqrt(log(1 + A)) - 0.91312_dp*log(S) + 0.150668_dp*sqrt(50.0_dp))
  end function

  pure real(dp) function top_height(S, A)
    real(dp), intent(in) :: S, A
    top_height = S*k(S, 50.0_dp)/k(S, A)
  end function

  ! top_height solved for the age at which it is 1.3 m.
  pure real(dp) function years_to_breast_height(S)
    real(dp), intent(in) :: S
    years_to_breast_height = exp((log((k(S, 0.0_dp) - 1)/(S*k(S, 50.0_dp)/breast_height - 1))/5.73936_dp)**2) - 1
  end function

  pure real(dp) function breast_height_site_index(S)
    real(dp), intent(in) :: S
    breast_height_site_index = top_height(S, 50 + years_to_breast_height(S))
  end function

  pure real(dp) function q(F, Sb, A)
    real(dp), intent(in) :: F, Sb, A
    q = 1 + exp(-5.25144_dp - 483.195_dp/F**(1.138167_dp/2) + 1.017479_dp*F**(0.05471_dp/2)*log(Sb) &
                + 1.017479_dp*F**((1 + 4.11215_dp*sqrt(F))/F)*log(1 + A))
  end function

  pure real(dp) function density(F, Sb, A)
    real(dp), intent(in) :: F, Sb, A
    density = F*q(F, Sb, 50.0_dp)/q(F, Sb, A)
  end function

  ! One year's. In a pure stand the pine's share SC is 1, and the other species' term z is 0.
  pure real(dp) function basal_area_increment(x, Sb, N0, B, SC, z)
    real(dp), intent(in) :: x, Sb, N0, B, SC, z
    real(dp) :: U, W
    U = 3.923984e-4_dp*x*exp(-0.05752_dp*x)*(1 + log(1 + x)/2)*(1.560402_dp + Sb**0.775765_dp)*sqrt(N0)*exp(-N0/30000)
    W = 1 + (1 + N0/30000)*(1 + B)**0.672506_dp*exp(z/2 - 0.560402_dp*sqrt(SC))
    basal_area_increment = U/W - 0.00358_dp*log(0.01_dp + x/10)
  end function

  pure real(dp) function total_volume(B, H)
    real(dp), intent(in) :: B, H
    total_volume = 0.194086_dp*B**0.988276_dp*H**0.949346_dp*exp(1 - 3.39036_dp/(1 + H**2))
  end function

  ! Stems of at least 13 cm at a 0.3 m stump, to a 7 cm top inside bark.
  pure real(dp) function merchantable_volume(V, B, N, H)
    real(dp), intent(in) :: V, B, N, H
    real(dp), parameter :: ds = 13, hs = 0.3_dp, dt = 7
    real(dp) :: j
    merchantable_volume = 0
    if (B <= 0) return
    j = sqrt(10000*B/N)
    merchantable_volume = V*j**0.989889_dp/ &
                          (j + 1.055091_dp*H**(-0.19072_dp)*ds**4.915593_dp*hs**0.42574_dp*dt**1.006379_dp*j**(-4.87808_dp))
  end function

  ! The share of stems with a dbh under d cm: a Weibull that does not look at basal area.
  pure real(dp) function share_below(d, H, N, x)
    real(dp), intent(in) :: d, H, N, x
    real(dp) :: scale, shape
    scale = 14.4907_dp*(H - breast_height)**0.7772_dp*N**(-0.2370_dp)*x**(-0.1114_dp) + 0.03872_dp*x
    shape = 1.5357_dp*exp(0.02706_dp*(H - breast_height))*x**0.07775_dp
    share_below = 1 - exp(-(d/scale)**shape)
  end function

end module
