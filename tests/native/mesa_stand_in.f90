! Just enough of MESA's star_info and star_ptr to compile and run the hook.
module run_star_extras
   implicit none
   integer, parameter :: dp = kind(1d0)

   type star_info
      integer :: nz
      real(dp), pointer, dimension(:) :: r, omega, domega_dlnR, brunt_N2, brunt_N2_composition_term, scale_height, &
         dq, T, rho, opacity, Cp, X, D_mix, D_mix_rotation, am_nu_omega
      real(dp) :: dt = -1
      integer :: x_integer_ctrl(100) = 0
      logical :: j_rot_flag = .false.
      real(dp) :: am_D_mix_factor = 0, D_SSI_factor = 0, am_nu_SSI_factor = -1
      real(dp) :: D_GSF_factor = 0, am_nu_GSF_factor = -1, thermohaline_coeff = 0
      real(dp) :: D_ES_factor = 0, D_ST_factor = 0, am_nu_ST_factor = -1
      integer :: model_number = 1
   end type star_info

   type(star_info), target :: stars(1)

contains

   subroutine star_ptr(id, s, ierr)
      integer, intent(in) :: id
      type(star_info), pointer, intent(out) :: s
      integer, intent(out) :: ierr
      s => stars(id)
      ierr = 0
   end subroutine star_ptr

   include 'closure_am_mixing.inc'

end module run_star_extras
