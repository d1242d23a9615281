! MESA's other_am_mixing hook. Include this file after the "contains" of run_star_extras; docs/native.md has the rest.
subroutine closure_am_mixing(id, ierr)
   use closure_model
   integer, intent(in) :: id
   integer, intent(out) :: ierr

   ! x_integer_ctrl(91) chooses the law. It is in the inlist, since MESA's make does not notice a change to this file.
   integer, parameter :: slot = 91, first_nonlocal = 3
   integer, parameter :: laws(0:4) = [closure_rotating, closure_paper, closure_refined, closure_paper, closure_refined]
   character(len=*), parameter :: names(0:4) = [character(len=29) :: 'the rotating law', &
      'the paper''s local closure', 'the refined local closure', &
      'the paper''s non-local closure', 'the refined non-local closure']

   type(star_info), pointer :: s
   real(dp), allocatable :: D(:), nu(:)
   character(len=4*closure_message_size) :: message
   character(len=4*closure_message_size), save :: announced = ''
   integer, save :: reported(2) = -100, reported_at = -100
   integer :: shares(2)
   integer :: nz, status, choice

   call star_ptr(id, s, ierr)
   if (ierr /= 0) return
   choice = s% x_integer_ctrl(slot)

   message = ''
   if (choice < 0 .or. choice > ubound(laws, 1)) write (message, '(a, i0, a)') &
      'x_integer_ctrl(91) is ', choice, ', but must be 0 for the rotating law, or 1 to 4 for the paper''s closure.'
   if (s% j_rot_flag .and. s% am_D_mix_factor == 0) &
      message = 'With j_rot_flag and am_D_mix_factor = 0, MESA discards all viscosity. Set the factor to 1d-99.'
   if (message /= '') then
      write (*, '(2a)') 'closure_am_mixing: ', trim(message)
      ierr = -1
      return
   end if

   message = 'Mixing by '//trim(names(choice))//'.'
   if (choice >= first_nonlocal) message = trim(message)//' It lags a step behind, so check D for a staircase.'
   if (s% D_SSI_factor > 0 .or. s% am_nu_SSI_factor > 0) &
      message = trim(message)//' Shear counts twice: set D_SSI_factor and am_nu_SSI_factor to 0.'
   if (choice == 0 .and. (s% D_GSF_factor > 0 .or. s% am_nu_GSF_factor > 0)) &
      message = trim(message)//' GSF counts twice: set D_GSF_factor and am_nu_GSF_factor to 0.'
   if (choice == 0 .and. s% thermohaline_coeff > 0) &
      message = trim(message)//' Fingering counts twice: set thermohaline_coeff to 0.'
   if (s% D_ES_factor > 0) &
      message = trim(message)//' Circulation is on, and keeps the shear so small that this law may add nearly nothing.'
   if (s% D_ES_factor <= 0 .and. s% D_GSF_factor <= 0 .and. (s% D_ST_factor > 0 .or. s% am_nu_ST_factor > 0)) &
      message = trim(message)//' With D_ES_factor and D_GSF_factor both 0, MESA leaves kap_cond unset,'// &
      ' which its dynamo reads: set D_ES_factor to 1d-99.'
   if (message /= announced) write (*, '(2a)') 'closure_am_mixing: ', trim(message)
   announced = message

   nz = s% nz
   allocate (D(nz), nu(nz))
   if (choice < first_nonlocal) then
      ! MESA holds the viscosity over the step, so it must be that of the step's end. Its dt is -1 as it loads a model.
      call closure_mesa_step_mixing(laws(choice), max(s% dt, 0.0_dp), s% r(1:nz), s% omega(1:nz), &
         s% am_nu_omega(1:nz), s% brunt_N2(1:nz), s% brunt_N2_composition_term(1:nz), s% scale_height(1:nz), &
         s% dq(1:nz), s% T(1:nz), s% rho(1:nz), s% opacity(1:nz), s% Cp(1:nz), s% X(1:nz), D, nu, status, message)
   else
      call closure_mesa_mixing(laws(choice), .true., .true., s% r(1:nz), s% omega(1:nz), s% domega_dlnR(1:nz), &
         s% brunt_N2(1:nz), s% brunt_N2_composition_term(1:nz), s% scale_height(1:nz), s% dq(1:nz), s% T(1:nz), &
         s% rho(1:nz), s% opacity(1:nz), s% Cp(1:nz), s% X(1:nz), D, nu, status, message)
   end if
   if (index(message, 'n2 is NaN') > 0) message = trim(message)//' Are calculate_Brunt_N2 and calculate_Brunt_B on?'
   if (status /= closure_ok) write (*, '(2a)') 'closure_am_mixing: ', trim(message)
   if (status /= closure_ok .and. status /= closure_unsettled) then
      ierr = -1
      return
   end if

   ! A report when either share has moved by five points, and at most one in ten models.
   shares = [share(D, s% D_mix), share(nu, s% am_nu_omega)]
   if (s% dt > 0 .and. any(abs(shares - reported) >= 5) .and. abs(s% model_number - reported_at) >= 10) then
      write (*, '(a, 3(i0, a))') 'closure_am_mixing: At model ', s% model_number, ' this law supplies ', shares(1), &
         ' % of D and ', shares(2), ' % of the viscosity, in the mean over the radiative mass.'
      reported = shares
      reported_at = s% model_number
   end if

   ! MESA marks a zone as mixed by rotation from D_mix_rotation.
   s% D_mix(2:nz) = s% D_mix(2:nz) + D(2:)
   s% D_mix_rotation(2:nz) = s% D_mix_rotation(2:nz) + D(2:)
   s% am_nu_omega(2:nz) = s% am_nu_omega(2:nz) + nu(2:)

contains

   ! In per cent, over the radiative zones in which anything mixes.
   integer function share(ours, mesas)
      real(dp), intent(in) :: ours(:), mesas(:)
      real(dp) :: part, whole
      integer :: k
      part = 0
      whole = tiny(whole)
      do k = 2, nz
         if (s% brunt_N2(k) <= max(s% brunt_N2_composition_term(k), 0.0_dp) .or. ours(k) + mesas(k) <= 0) cycle
         part = part + s% dq(k)*ours(k)/(ours(k) + mesas(k))
         whole = whole + s% dq(k)
      end do
      share = nint(100*part/whole)
   end function share

end subroutine closure_am_mixing
