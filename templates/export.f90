! $description
!
! A dual-pairing summation-by-parts operator: H D+ + (H D-)' = diag(-1, 0, ..., 0, 1), and H (D+ - D-) is
! negative semidefinite. Written by dpsbp-gen export, for Fortran 2008; it needs no library.
!
! Each subroutine works on as many nodes as its arrays have, the first and last of which are `length` apart.
! It sets `status` to 0, or to 1 and does nothing else if the arrays' sizes differ or are not from
! least_nodes to most_nodes. u and du must not overlap.
module dpsbp_$name
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private
  public :: $name_nodes
  public :: $name_weights
  public :: $name_d_plus
  public :: $name_d_minus

  integer, parameter :: least = $least, most = $most, rows = $rows
  integer, parameter, public :: $name_least_nodes = least
  integer, parameter, public :: $name_most_nodes = most

contains

  pure integer function misfit(n, other)
    integer, intent(in) :: n, other
    misfit = merge(0, 1, n >= least .and. n <= most .and. n == other)
  end function

  ! The length for which the coefficients below are written.
  pure real(dp) function span(n)
    integer, intent(in) :: n
    span = real(n - 1, dp) + ($shift)
  end function

  ! The nodes, from 0 to `length`.
  pure subroutine $name_nodes(length, x, status)
    real(dp), intent(in) :: length
    real(dp), intent(inout) :: x(:)
    integer, intent(out) :: status
    real(dp), parameter :: first(rows) = [ &
      $nodes]
    integer :: i, n
    n = size(x)
    status = misfit(n, n)
    if (status /= 0) return
    do i = rows + 1, n - rows
      x(i) = real(i - 1, dp) + (span(n) - real(n - 1, dp)) / 2
    end do
    x(n:n - rows + 1:-1) = span(n) - first
    x(:rows) = first
    x = length * (x / span(n))
  end subroutine

  ! The diagonal of H.
  pure subroutine $name_weights(length, h, status)
    real(dp), intent(in) :: length
    real(dp), intent(inout) :: h(:)
    integer, intent(out) :: status
    real(dp), parameter :: first(rows) = [ &
      $weights]
    integer :: n
    n = size(h)
    status = misfit(n, n)
    if (status /= 0) return
    h = 1
    h(n:n - rows + 1:-1) = first
    h(:rows) = first
    h = length / span(n) * h
  end subroutine

  ! du = D+ u
  pure subroutine $name_d_plus(length, u, du, status)
    real(dp), intent(in) :: length, u(:)
    real(dp), intent(inout) :: du(:)
    integer, intent(out) :: status
    real(dp) :: scale
    integer :: $counters
    n = size(u)
    status = misfit(n, size(du))
    if (status /= 0) return
    scale = span(n) / length
    $plus
  end subroutine

  ! du = D- u
  pure subroutine $name_d_minus(length, u, du, status)
    real(dp), intent(in) :: length, u(:)
    real(dp), intent(inout) :: du(:)
    integer, intent(out) :: status
    real(dp) :: scale
    integer :: $counters
    n = size(u)
    status = misfit(n, size(du))
    if (status /= 0) return
    scale = span(n) / length
    $minus
  end subroutine

end module
