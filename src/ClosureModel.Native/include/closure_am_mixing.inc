! MESA's other_am_mixing hook. Include this file after the "contains" of run_star_extras; docs/native.md has the rest.
! It has not been run inside MESA.
subroutine closure_am_mixing(id, ierr)
   use closure_model
   integer, intent(in) :: id
   integer, intent(out) :: ierr

   ! The settings are in the inlist, since MESA's make does not notice a change to this file. MESA's defaults are ours.
   !    x_integer_ctrl(91) = 1        the refined constants, in place of the paper's
   !    x_logical_ctrl(91) = .true.   the local closure, which is far faster
   !    x_logical_ctrl(92) = .true.   mix only where rotation is slow enough, which is almost nowhere
   integer, parameter :: slot = 91

   type(star_info), pointer :: s
   real(dp), allocatable :: D(:), nu(:)
   character(len=closure_message_size) :: message
   character(len=closure_message_size), save :: announced = ''
   integer :: nz, status, constants
   logical :: nonlocal, with_fast_rotation

   call star_ptr(id, s, ierr)
   if (ierr /= 0) return
   constants = s% x_integer_ctrl(slot)
   nonlocal = .not. s% x_logical_ctrl(slot)
   with_fast_rotation = .not. s% x_logical_ctrl(slot + 1)

   message = ''
   if (constants /= closure_paper .and. constants /= closure_refined) &
      message = 'x_integer_ctrl(91) must be 0 for the paper''s constants, or 1 for the refined ones.'
   if (s% j_rot_flag .and. s% am_D_mix_factor == 0) &
      message = 'With j_rot_flag and am_D_mix_factor = 0, MESA discards all viscosity. Set the factor to 1d-99.'
   if (message /= '') then
      write (*, '(2a)') 'closure_am_mixing: ', trim(message)
      ierr = -1
      return
   end if

   write (message, '(3a, l1, a, l1)') 'constants = ', trim(merge('refined', 'paper  ', constants == closure_refined)), &
      ', nonlocal = ', nonlocal, ', with_fast_rotation = ', with_fast_rotation
   if (s% D_SSI_factor > 0 .or. s% am_nu_SSI_factor > 0) &
      message = trim(message)//'. Shear counts twice: set D_SSI_factor and am_nu_SSI_factor to 0.'
   if (message /= announced) write (*, '(2a)') 'closure_am_mixing: ', trim(message)
   announced = message

   nz = s% nz
   allocate (D(nz), nu(nz))
   call closure_mesa_mixing(constants, nonlocal, with_fast_rotation, s% r(1:nz), s% omega(1:nz), &
      s% domega_dlnR(1:nz), s% brunt_N2(1:nz), s% brunt_N2_composition_term(1:nz), s% scale_height(1:nz), &
      s% dq(1:nz), s% T(1:nz), s% rho(1:nz), s% opacity(1:nz), s% Cp(1:nz), s% X(1:nz), D, nu, status, message)
   if (index(message, 'n2 is NaN') > 0) message = trim(message)//' Are calculate_Brunt_N2 and calculate_Brunt_B on?'
   if (status /= closure_ok) write (*, '(2a)') 'closure_am_mixing: ', trim(message)
   if (status /= closure_ok .and. status /= closure_unsettled) then
      ierr = -1
      return
   end if

   ! MESA marks a zone as mixed by rotation from D_mix_rotation.
   s% D_mix(2:nz) = s% D_mix(2:nz) + D(2:)
   s% D_mix_rotation(2:nz) = s% D_mix_rotation(2:nz) + D(2:)
   s% am_nu_omega(2:nz) = s% am_nu_omega(2:nz) + nu(2:)
end subroutine closure_am_mixing
