! Prints the results of the Fortran module and the MESA hook for zones.txt, which build/native/Clients.fsx compares
! with those of .NET.
program client
   use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_quiet_nan, ieee_value
   use closure_model
   use run_star_extras
   implicit none

   character(len=*), parameter :: line = '(a, 1x, es25.17e3, 1x, es25.17e3)'
   integer, parameter :: local_laws(0:2) = [closure_rotating, closure_paper, closure_refined]
   real(dp), parameter :: own_viscosity = 100
   real(dp), allocatable, target :: z(:, :)
   real(dp), allocatable :: kappa(:), nu(:), kappa_mu(:), D(:), least(:), most(:), nu_turb(:), slope(:), given(:, :)
   integer, allocatable :: regime(:), instability(:)
   character(len=closure_message_size) :: message
   type(star_info), pointer :: s
   integer :: n, file, status, constants, choice, k

   ! MESA's arrays are longer than nz. A row of z is not contiguous, which the module must cope with.
   open (newunit=file, file='zones.txt', action='read')
   read (file, *) n
   allocate (z(20, n + 5), kappa(n), nu(n), kappa_mu(n), D(n), least(n), most(n), nu_turb(n), slope(n))
   allocate (regime(n), instability(n))
   z = 1d99
   read (file, *) z(:17, :n)
   s => stars(1)
   s = star_info(nz=n, r=z(1, :), domega_dlnR=z(2, :), brunt_N2=z(3, :), brunt_N2_composition_term=z(4, :), &
      omega=z(5, :), scale_height=z(6, :), dq=z(7, :), T=z(13, :), rho=z(14, :), opacity=z(15, :), Cp=z(16, :), &
      X=z(17, :), D_mix=z(18, :), D_mix_rotation=z(19, :), am_nu_omega=z(20, :))

   call closure_microphysics(z(8, :n), z(9, :n), z(10, :n), z(11, :n), z(12, :n), kappa, nu, status, message)
   call expect(status == closure_ok .and. message == '', 'microphysics')
   print line, ('microphysics', kappa(k), nu(k), k=1, n)

   do constants = closure_paper, closure_refined
      call closure_local_mixing(constants, z(2, :n), z(3, :n), z(4, :n), z(5, :n), kappa, nu, z(6, :n), &
         D, nu_turb, regime, status, message)
      call print_mixing()
      call closure_nonlocal_mixing(constants, z(1, :n), z(2, :n), z(3, :n), z(4, :n), z(5, :n), kappa, nu, z(6, :n), &
         D, nu_turb, regime, status, message)
      call print_mixing()
   end do

   do constants = closure_paper, closure_refined
      call closure_local_slope(constants, z(2, :n), z(3, :n), z(4, :n), z(5, :n), kappa, nu, z(6, :n), &
         slope, status, message)
      print '(a, 1x, es25.17e3)', ('slope', slope(k), k=1, n)
   end do

   call closure_composition_diffusivity(z(8, :n), z(9, :n), z(12, :n), kappa_mu, status, message)
   call rotate()
   call rotate([(mod(k, 19)*10d0 - 90, k=0, n - 1)])
   call rotate([0d0])
   call expect_refusal('one size')

   call mix_as_mesa(n)
   call expect(status == closure_ok, 'the local mixing for MESA')
   print line, ('added', D(k), nu_turb(k), k=1, n)

   ! The same program, with each inlist.
   s% dt = 1d6
   do choice = 0, 2
      z(18:19, :) = 0
      z(20, :) = own_viscosity
      s% x_integer_ctrl(91) = choice
      call closure_am_mixing(1, status)
      call expect(status == 0 .and. all(s% D_mix == s% D_mix_rotation) .and. all(z(18, n + 1:) == 0), 'the hook')
      call closure_step_mixing(local_laws(choice), s% dt, z(1, :n), z(9, :n), spread(own_viscosity, 1, n), z(3, :n), &
         z(4, :n), z(5, :n), kappa, nu, kappa_mu, z(6, :n), D, nu_turb, status, message)
      call expect(any(D > 0) .and. all(abs(s% D_mix(2:n) - D(2:)) <= 1d-6*D(2:) + 1d-15), 'the hook''s D')
      call expect(all(abs(s% am_nu_omega(2:n)/(own_viscosity + nu_turb(2:)) - 1) < 1d-6), 'the hook''s viscosity')
   end do
   do choice = 3, 4
      z(18:20, :) = 0
      s% x_integer_ctrl(91) = choice
      call closure_am_mixing(1, status)
      print line, ('added', s% D_mix(k), s% am_nu_omega(k), k=1, n)
   end do
   D = s% D_mix(:n)
   nu_turb = s% am_nu_omega(:n)
   call closure_am_mixing(1, status)
   call expect(all(s% D_mix(:n) == 2*D .and. s% am_nu_omega(:n) == 2*nu_turb), 'the hook adds to what is there')

   ! MESA's rounding noise drives nothing, and a term above it does.
   s% x_integer_ctrl(91) = 0
   s% model_number = 20
   given = z(3:5, :n)
   s% omega = 1d-9
   s% brunt_N2 = 1d-6
   s% opacity = 1d-3*s% opacity
   s% brunt_N2_composition_term = -9d-15
   z(18:20, :) = 0
   call closure_am_mixing(1, status)
   call expect(status == 0 .and. all(s% D_mix == 0), 'noise')
   s% brunt_N2_composition_term = -11d-15
   call closure_am_mixing(1, status)
   call expect(status == 0 .and. all(s% D_mix(2:n) > 0), 'fingering just above the noise')
   s% opacity = 1d3*s% opacity
   z(3:5, :n) = given

   s% D_ES_factor = 1
   s% dt = -1
   call closure_am_mixing(1, status)
   s% D_ES_factor = 0
   s% D_ST_factor = 1
   call closure_am_mixing(1, status)
   s% D_ST_factor = 0

   s% x_integer_ctrl(91) = 5
   call closure_am_mixing(1, status)
   call expect(status /= 0, 'an unknown law')
   s% x_integer_ctrl(91) = 0
   s% am_nu_SSI_factor = 1
   s% D_GSF_factor = 1
   s% thermohaline_coeff = 1
   s% dt = -1
   call closure_am_mixing(1, status)
   call expect(status == 0, 'a model that is being loaded')
   s% j_rot_flag = .true.
   call closure_am_mixing(1, status)
   call expect(status /= 0, 'a viscosity that MESA would discard')
   s% j_rot_flag = .false.
   s% brunt_N2(3) = ieee_value(1.0_dp, ieee_quiet_nan)
   call closure_am_mixing(1, status)
   call expect(status /= 0, 'no N^2')

   call mix_as_mesa(n - 1)
   call expect_refusal('one size')
   s% brunt_N2(3) = 1d99
   call mix_as_mesa(n)
   call expect_refusal('n2 is 1E+99 in zone 3 ')
   s% opacity(1) = -1
   call mix_as_mesa(n)
   call expect_refusal('opacity is -1 in zone 1 ')

   ! Clients.fsx looks for the hook's message.
   call closure_am_mixing(1, status)
   call expect(status /= 0 .and. .not. any(ieee_is_nan(s% D_mix)), 'a failure leaves MESA alone')

   s% omega = 0
   call mix_as_mesa(n)
   call expect(status == closure_ok .and. all(D == 0), 'a star at rest')

contains

   subroutine mix_as_mesa(cells)
      integer, intent(in) :: cells
      call closure_mesa_mixing(closure_paper, .false., .false., s% r(:n), s% omega(:n), s% domega_dlnR(:n), &
         s% brunt_N2(:n), s% brunt_N2_composition_term(:n), s% scale_height(:n), s% dq(:cells), s% T(:n), &
         s% rho(:n), s% opacity(:n), s% Cp(:n), s% X(:n), D, nu_turb, status, message)
   end subroutine mix_as_mesa

   subroutine rotate(latitude)
      real(dp), intent(in), optional :: latitude(:)
      call closure_rotating_mixing(z(2, :n), z(3, :n), z(4, :n), z(5, :n), kappa, nu, kappa_mu, z(6, :n), &
         D, least, most, nu_turb, slope, regime, instability, status, message, latitude)
      if (status == closure_ok) print '(i0, ",", i0, 5es26.17e3)', &
         (regime(k), instability(k), D(k), least(k), most(k), nu_turb(k), slope(k), k=1, n)
   end subroutine rotate

   subroutine print_mixing()
      character(len=19) :: names(closure_bad_data:closure_unsolved)
      names = '?'
      names([closure_convective, closure_stable, closure_composition_gradient, closure_high_peclet, &
         closure_fast_rotation, closure_valid]) = [character(len=19) :: &
         'Convective', 'Stable', 'CompositionGradient', 'HighPeclet', 'FastRotation', 'Valid']
      call expect(status == closure_ok .and. message == '', 'the mixing')
      print line, (names(regime(k)), D(k), nu_turb(k), k=1, n)
   end subroutine print_mixing

   subroutine expect_refusal(words)
      character(len=*), intent(in) :: words
      call expect(status == closure_bad_argument .and. index(message, words) > 0 .and. all(ieee_is_nan(D)), words)
   end subroutine expect_refusal

   subroutine expect(holds, what)
      logical, intent(in) :: holds
      character(len=*), intent(in) :: what
      if (holds) return
      print *, 'Failed: ', what, ': ', trim(message)
      error stop 1
   end subroutine expect

end program client
