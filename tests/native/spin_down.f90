! Evolves the rotation of star.txt as MESA would with the hook, but with the structure held. Its one argument holds
! x_integer_ctrl(91), whether the hook is told the step, the years, the number of steps, and the rate a year at which
! dlnOmega/dlnr is driven down. build/native/Staircase.fsx judges what it prints.
program spin_down
   use closure_model, only: closure_message_size, closure_microphysics
   use mesa_omega
   use run_star_extras
   implicit none

   real(dp), parameter :: year = 365.25_dp*86400, convective_viscosity = 1d16
   real(dp), allocatable, target :: z(:, :)
   real(dp), allocatable :: dm(:), kappa(:), own_viscosity(:)
   real(dp) :: years, drive, dt, momentum
   logical :: looks_ahead
   character(len=closure_message_size) :: text
   type(star_info), pointer :: s
   integer :: n, file, status, steps, step, k

   open (newunit=file, file='star.txt', action='read')
   read (file, *) n
   allocate (z(15, n), dm(n), kappa(n), own_viscosity(n))
   read (file, *) z(:10, :)
   s => stars(1)
   s = star_info(nz=n, r=z(1, :), omega=z(2, :), brunt_N2=z(3, :), brunt_N2_composition_term=z(4, :), &
      scale_height=z(5, :), T=z(6, :), rho=z(7, :), opacity=z(8, :), Cp=z(9, :), X=z(10, :), dq=z(11, :), &
      domega_dlnR=z(12, :), D_mix=z(13, :), D_mix_rotation=z(14, :), am_nu_omega=z(15, :))
   call get_command_argument(1, text)
   read (text, *) s% x_integer_ctrl(91), looks_ahead, years, steps, drive
   dt = years*year/steps
   s% dt = merge(dt, 0.0_dp, looks_ahead)

   ! The star may be hollow, so its last cell is thin.
   dm = 4*pi/3*s% rho*(s% r**3 - eoshift(s% r, 1, s% r(n)*(1 - 1d-6))**3)
   s% dq = dm/sum(dm)
   call closure_microphysics(s% T, s% rho, s% opacity, s% Cp, s% X, kappa, own_viscosity, status, text)
   own_viscosity(2:) = (own_viscosity(2:) + own_viscosity(:n - 1))/2
   where (s% brunt_N2 <= 0) own_viscosity = convective_viscosity
   momentum = sum(inertia(s% r, dm)*s% omega)

   do step = 1, steps
      s% domega_dlnR = centred_shear(s% r, s% omega)
      s% D_mix = 0
      s% D_mix_rotation = 0
      s% am_nu_omega = own_viscosity
      call closure_am_mixing(1, status)
      if (status /= 0) error stop 1

      ! MESA solves for the structure between the halves, and the drive stands in for a core that contracts.
      call diffuse(s% r, dm, s% rho, s% am_nu_omega, dt/2, s% omega)
      s% omega = s% omega*(s% r(n)/s% r)**(drive*years/steps)
      call diffuse(s% r, dm, s% rho, s% am_nu_omega, dt/2, s% omega)
   end do

   print '(es25.17e3)', sum(inertia(s% r, dm)*s% omega)/momentum - 1
   print '(es25.17e3, 1x, es25.17e3)', (s% omega(k), s% D_mix(k), k=1, n)
end program spin_down
