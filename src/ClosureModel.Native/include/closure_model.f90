! Mixing in stars, by the rotating law or the closure of Kulenthirarajah and Garaud (2018). Link with -lclosuremodel.
! closure_model.h gives each argument's meaning, unit and range. Here the arrays carry their own size.
module closure_model
   use, intrinsic :: iso_c_binding, only: c_char, c_null_char, c_int, c_loc, c_null_ptr, c_ptr, dp => c_double
   use, intrinsic :: iso_fortran_env, only: int64
   implicit none
   private
   public :: closure_local_mixing, closure_nonlocal_mixing, closure_microphysics, closure_mesa_mixing
   public :: closure_rotating_mixing, closure_step_mixing, closure_local_slope, closure_composition_diffusivity
   public :: closure_mesa_step_mixing

   integer, parameter, public :: closure_message_size = 256
   integer, parameter, public :: closure_ok = 0, closure_unsettled = 1, closure_bad_argument = 2, closure_failed = 3
   integer, parameter, public :: closure_paper = 0, closure_refined = 1, closure_rotating = 2
   integer, parameter, public :: closure_bad_data = 0, closure_convective = 1, closure_stable = 2, &
      closure_composition_gradient = 3, closure_high_peclet = 4, closure_fast_rotation = 5, closure_valid = 6, &
      closure_unsolved = 8, closure_extrapolated = 9, closure_semiconvective = 10
   integer, parameter, public :: closure_no_instability = 0, closure_shear = 1, closure_gsf = 2, &
      closure_fingering = 3, closure_gsf_and_fingering = 4

   ! By its bits, since a procedure that uses ieee_arithmetic may reset the caller's floating-point flags.
   real(dp), parameter :: nan = transfer(int(z'7FF8000000000000', int64), 1.0_dp)

   interface
      integer(c_int) function c_local(constants, n, shear, n2, composition_n2, omega, thermal_diffusivity, &
            viscosity, outer_scale, diffusivity, turbulent_viscosity, regime, message, message_size) &
            bind(c, name='closure_local_mixing')
         import :: c_char, c_int, dp
         integer(c_int), value :: constants, n, message_size
         real(dp), dimension(*), intent(in) :: &
            shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, outer_scale
         real(dp), intent(out) :: diffusivity(*), turbulent_viscosity(*)
         integer(c_int), intent(out) :: regime(*)
         character(kind=c_char), intent(out) :: message(*)
      end function c_local

      integer(c_int) function c_nonlocal(constants, n, radius, shear, n2, composition_n2, omega, &
            thermal_diffusivity, viscosity, outer_scale, diffusivity, turbulent_viscosity, regime, message, &
            message_size) bind(c, name='closure_nonlocal_mixing')
         import :: c_char, c_int, dp
         integer(c_int), value :: constants, n, message_size
         real(dp), dimension(*), intent(in) :: &
            radius, shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, outer_scale
         real(dp), intent(out) :: diffusivity(*), turbulent_viscosity(*)
         integer(c_int), intent(out) :: regime(*)
         character(kind=c_char), intent(out) :: message(*)
      end function c_nonlocal

      integer(c_int) function c_slope(constants, n, shear, n2, composition_n2, omega, thermal_diffusivity, &
            viscosity, outer_scale, slope, message, message_size) bind(c, name='closure_local_slope')
         import :: c_char, c_int, dp
         integer(c_int), value :: constants, n, message_size
         real(dp), dimension(*), intent(in) :: &
            shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, outer_scale
         real(dp), intent(out) :: slope(*)
         character(kind=c_char), intent(out) :: message(*)
      end function c_slope

      integer(c_int) function c_rotating(n, latitude, shear, n2, composition_n2, omega, thermal_diffusivity, &
            viscosity, composition_diffusivity, outer_scale, diffusivity, least_diffusivity, most_diffusivity, &
            turbulent_viscosity, slope, regime, instability, message, message_size) &
            bind(c, name='closure_rotating_mixing')
         import :: c_char, c_int, c_ptr, dp
         integer(c_int), value :: n, message_size
         type(c_ptr), value :: latitude
         real(dp), dimension(*), intent(in) :: &
            shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, composition_diffusivity, outer_scale
         real(dp), dimension(*), intent(out) :: &
            diffusivity, least_diffusivity, most_diffusivity, turbulent_viscosity, slope
         integer(c_int), intent(out) :: regime(*), instability(*)
         character(kind=c_char), intent(out) :: message(*)
      end function c_rotating

      integer(c_int) function c_step(law, time_step, n, radius, density, other_viscosity, n2, composition_n2, omega, &
            thermal_diffusivity, viscosity, composition_diffusivity, outer_scale, diffusivity, turbulent_viscosity, &
            message, message_size) bind(c, name='closure_step_mixing')
         import :: c_char, c_int, dp
         integer(c_int), value :: law, n, message_size
         real(dp), value :: time_step
         real(dp), dimension(*), intent(in) :: radius, density, other_viscosity, n2, composition_n2, omega, &
            thermal_diffusivity, viscosity, composition_diffusivity, outer_scale
         real(dp), intent(out) :: diffusivity(*), turbulent_viscosity(*)
         character(kind=c_char), intent(out) :: message(*)
      end function c_step

      integer(c_int) function c_composition(n, temperature, density, hydrogen, composition_diffusivity, message, &
            message_size) bind(c, name='closure_composition_diffusivity')
         import :: c_char, c_int, dp
         integer(c_int), value :: n, message_size
         real(dp), dimension(*), intent(in) :: temperature, density, hydrogen
         real(dp), intent(out) :: composition_diffusivity(*)
         character(kind=c_char), intent(out) :: message(*)
      end function c_composition

      integer(c_int) function c_microphysics(n, temperature, density, opacity, heat_capacity, hydrogen, &
            thermal_diffusivity, viscosity, message, message_size) bind(c, name='closure_microphysics')
         import :: c_char, c_int, dp
         integer(c_int), value :: n, message_size
         real(dp), dimension(*), intent(in) :: temperature, density, opacity, heat_capacity, hydrogen
         real(dp), intent(out) :: thermal_diffusivity(*), viscosity(*)
         character(kind=c_char), intent(out) :: message(*)
      end function c_microphysics
   end interface

contains

   subroutine closure_local_mixing(constants, shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, &
         outer_scale, diffusivity, turbulent_viscosity, regime, status, message)
      integer, intent(in) :: constants
      real(dp), dimension(:), intent(in) :: &
         shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, outer_scale
      real(dp), intent(out) :: diffusivity(:), turbulent_viscosity(:)
      integer, intent(out) :: regime(:), status
      character(len=*), intent(out) :: message
      character(len=closure_message_size, kind=c_char) :: text

      call check_sizes([size(shear), size(n2), size(composition_n2), size(omega), size(thermal_diffusivity), &
         size(viscosity), size(outer_scale), size(diffusivity), size(turbulent_viscosity), size(regime)], &
         status, message, diffusivity, turbulent_viscosity, regime)
      if (status /= closure_ok) return
      status = c_local(constants, size(shear), shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, &
         outer_scale, diffusivity, turbulent_viscosity, regime, text, len(text))
      message = text(:index(text, c_null_char) - 1)
   end subroutine closure_local_mixing

   subroutine closure_nonlocal_mixing(constants, radius, shear, n2, composition_n2, omega, thermal_diffusivity, &
         viscosity, outer_scale, diffusivity, turbulent_viscosity, regime, status, message)
      integer, intent(in) :: constants
      real(dp), dimension(:), intent(in) :: &
         radius, shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, outer_scale
      real(dp), intent(out) :: diffusivity(:), turbulent_viscosity(:)
      integer, intent(out) :: regime(:), status
      character(len=*), intent(out) :: message
      character(len=closure_message_size, kind=c_char) :: text

      call check_sizes([size(radius), size(shear), size(n2), size(composition_n2), size(omega), &
         size(thermal_diffusivity), size(viscosity), size(outer_scale), size(diffusivity), &
         size(turbulent_viscosity), size(regime)], status, message, diffusivity, turbulent_viscosity, regime)
      if (status /= closure_ok) return
      status = c_nonlocal(constants, size(radius), radius, shear, n2, composition_n2, omega, thermal_diffusivity, &
         viscosity, outer_scale, diffusivity, turbulent_viscosity, regime, text, len(text))
      message = text(:index(text, c_null_char) - 1)
   end subroutine closure_nonlocal_mixing

   subroutine closure_local_slope(constants, shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, &
         outer_scale, slope, status, message)
      integer, intent(in) :: constants
      real(dp), dimension(:), intent(in) :: &
         shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, outer_scale
      real(dp), intent(out) :: slope(:)
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      character(len=closure_message_size, kind=c_char) :: text

      call check_sizes([size(shear), size(n2), size(composition_n2), size(omega), size(thermal_diffusivity), &
         size(viscosity), size(outer_scale), size(slope)], status, message, slope)
      if (status /= closure_ok) return
      status = c_slope(constants, size(shear), shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, &
         outer_scale, slope, text, len(text))
      message = text(:index(text, c_null_char) - 1)
   end subroutine closure_local_slope

   ! Without a latitude, the results are the means over each sphere.
   subroutine closure_rotating_mixing(shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, &
         composition_diffusivity, outer_scale, diffusivity, least_diffusivity, most_diffusivity, turbulent_viscosity, &
         slope, regime, instability, status, message, latitude)
      real(dp), dimension(:), intent(in) :: &
         shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, composition_diffusivity, outer_scale
      real(dp), dimension(:), intent(out) :: &
         diffusivity, least_diffusivity, most_diffusivity, turbulent_viscosity, slope
      integer, intent(out) :: regime(:), instability(:), status
      character(len=*), intent(out) :: message
      real(dp), intent(in), optional :: latitude(:)
      character(len=closure_message_size, kind=c_char) :: text
      real(dp), allocatable, target :: degrees(:)
      type(c_ptr) :: address

      allocate (degrees(size(shear)))
      if (present(latitude)) degrees = latitude
      call check_sizes([size(shear), size(n2), size(composition_n2), size(omega), size(thermal_diffusivity), &
         size(viscosity), size(composition_diffusivity), size(outer_scale), size(diffusivity), &
         size(least_diffusivity), size(most_diffusivity), size(turbulent_viscosity), size(slope), size(regime), &
         size(instability), size(degrees)], status, message, diffusivity, turbulent_viscosity, regime)
      if (status /= closure_ok) then
         call spoil(least_diffusivity, most_diffusivity)
         call spoil(slope)
         instability = closure_no_instability
         return
      end if
      address = c_null_ptr
      if (present(latitude) .and. size(degrees) > 0) address = c_loc(degrees)
      status = c_rotating(size(shear), address, shear, n2, composition_n2, omega, thermal_diffusivity, viscosity, &
         composition_diffusivity, outer_scale, diffusivity, least_diffusivity, most_diffusivity, turbulent_viscosity, &
         slope, regime, instability, text, len(text))
      message = text(:index(text, c_null_char) - 1)
   end subroutine closure_rotating_mixing

   subroutine closure_step_mixing(law, time_step, radius, density, other_viscosity, n2, composition_n2, omega, &
         thermal_diffusivity, viscosity, composition_diffusivity, outer_scale, diffusivity, turbulent_viscosity, &
         status, message)
      integer, intent(in) :: law
      real(dp), intent(in) :: time_step
      real(dp), dimension(:), intent(in) :: radius, density, other_viscosity, n2, composition_n2, omega, &
         thermal_diffusivity, viscosity, composition_diffusivity, outer_scale
      real(dp), intent(out) :: diffusivity(:), turbulent_viscosity(:)
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      character(len=closure_message_size, kind=c_char) :: text

      call check_sizes([size(radius), size(density), size(other_viscosity), size(n2), size(composition_n2), &
         size(omega), size(thermal_diffusivity), size(viscosity), size(composition_diffusivity), size(outer_scale), &
         size(diffusivity), size(turbulent_viscosity)], status, message, diffusivity, turbulent_viscosity)
      if (status /= closure_ok) return
      status = c_step(law, time_step, size(radius), radius, density, other_viscosity, n2, composition_n2, omega, &
         thermal_diffusivity, viscosity, composition_diffusivity, outer_scale, diffusivity, turbulent_viscosity, &
         text, len(text))
      message = text(:index(text, c_null_char) - 1)
   end subroutine closure_step_mixing

   subroutine closure_composition_diffusivity(temperature, density, hydrogen, composition_diffusivity, status, message)
      real(dp), dimension(:), intent(in) :: temperature, density, hydrogen
      real(dp), intent(out) :: composition_diffusivity(:)
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      character(len=closure_message_size, kind=c_char) :: text

      call check_sizes([size(temperature), size(density), size(hydrogen), size(composition_diffusivity)], &
         status, message, composition_diffusivity)
      if (status /= closure_ok) return
      status = c_composition(size(temperature), temperature, density, hydrogen, composition_diffusivity, &
         text, len(text))
      message = text(:index(text, c_null_char) - 1)
   end subroutine closure_composition_diffusivity

   subroutine closure_microphysics(temperature, density, opacity, heat_capacity, hydrogen, thermal_diffusivity, &
         viscosity, status, message)
      real(dp), dimension(:), intent(in) :: temperature, density, opacity, heat_capacity, hydrogen
      real(dp), intent(out) :: thermal_diffusivity(:), viscosity(:)
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      character(len=closure_message_size, kind=c_char) :: text

      call check_sizes([size(temperature), size(density), size(opacity), size(heat_capacity), size(hydrogen), &
         size(thermal_diffusivity), size(viscosity)], status, message, thermal_diffusivity, viscosity)
      if (status /= closure_ok) return
      status = c_microphysics(size(temperature), temperature, density, opacity, heat_capacity, hydrogen, &
         thermal_diffusivity, viscosity, text, len(text))
      message = text(:index(text, c_null_char) - 1)
   end subroutine closure_microphysics

   ! The mixing to add on the faces of a MESA star. The arrays have MESA's names and nz values, the surface first.
   ! The results are 0 on the surface, where the composition or the Peclet number rules the closure out, and, unless
   ! with_fast_rotation, in the regime closure_fast_rotation. They are of the present shear, and so lag a step behind.
   subroutine closure_mesa_mixing(constants, nonlocal, with_fast_rotation, r, omega, domega_dlnR, brunt_N2, &
         brunt_N2_composition_term, scale_height, dq, T, rho, opacity, Cp, X, diffusivity, turbulent_viscosity, &
         status, message)
      integer, intent(in) :: constants
      logical, intent(in) :: nonlocal, with_fast_rotation
      real(dp), dimension(:), intent(in) :: r, omega, domega_dlnR, brunt_N2, brunt_N2_composition_term, scale_height
      real(dp), dimension(:), intent(in) :: dq, T, rho, opacity, Cp, X
      real(dp), intent(out) :: diffusivity(:), turbulent_viscosity(:)
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      real(dp), dimension(size(r)) :: kappa, nu, outer, composition
      integer, dimension(size(r)) :: regime, local_regime

      call check_sizes([size(r), size(omega), size(domega_dlnR), size(brunt_N2), size(brunt_N2_composition_term), &
         size(scale_height), size(dq), size(T), size(rho), size(opacity), size(Cp), size(X), size(diffusivity), &
         size(turbulent_viscosity)], status, message, diffusivity, turbulent_viscosity)
      if (status /= closure_ok) return
      diffusivity = 0
      turbulent_viscosity = 0

      ! MESA does not set the shear of a star at rest.
      if (all(omega == 0)) return

      call closure_microphysics(on_faces(dq, T), on_faces(dq, rho), on_faces(dq, opacity), on_faces(dq, Cp), &
         on_faces(dq, X), kappa, nu, status, message)
      if (status /= closure_ok) then
         call spoil(diffusivity, turbulent_viscosity)
         return
      end if

      outer = min(r, scale_height)
      composition = without_noise(brunt_N2_composition_term, brunt_N2)
      call closure_local_mixing(constants, domega_dlnR, brunt_N2, composition, omega, kappa, nu, &
         outer, diffusivity, turbulent_viscosity, local_regime, status, message)
      regime = local_regime
      if (nonlocal .and. status == closure_ok) then
         call closure_nonlocal_mixing(constants, r, domega_dlnR, brunt_N2, composition, omega, &
            kappa, nu, outer, diffusivity, turbulent_viscosity, regime, status, message)
         where (regime == closure_unsolved) regime = local_regime
      end if
      if (status /= closure_ok .and. status /= closure_unsettled) return

      regime(1) = closure_stable
      where (.not. (regime == closure_valid .or. (with_fast_rotation .and. regime == closure_fast_rotation)))
         diffusivity = 0
         turbulent_viscosity = 0
      end where
   end subroutine closure_mesa_mixing

   ! closure_step_mixing on the faces of a MESA star, whose arrays are as above. am_nu_omega is MESA's own viscosity.
   subroutine closure_mesa_step_mixing(law, dt, r, omega, am_nu_omega, brunt_N2, brunt_N2_composition_term, &
         scale_height, dq, T, rho, opacity, Cp, X, diffusivity, turbulent_viscosity, status, message)
      integer, intent(in) :: law
      real(dp), intent(in) :: dt
      real(dp), dimension(:), intent(in) :: r, omega, am_nu_omega, brunt_N2, brunt_N2_composition_term, scale_height
      real(dp), dimension(:), intent(in) :: dq, T, rho, opacity, Cp, X
      real(dp), intent(out) :: diffusivity(:), turbulent_viscosity(:)
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      real(dp), dimension(size(r)) :: kappa, nu, kappa_mu

      call check_sizes([size(r), size(omega), size(am_nu_omega), size(brunt_N2), size(brunt_N2_composition_term), &
         size(scale_height), size(dq), size(T), size(rho), size(opacity), size(Cp), size(X), size(diffusivity), &
         size(turbulent_viscosity)], status, message, diffusivity, turbulent_viscosity)
      if (status /= closure_ok .or. size(r) == 0) return

      call closure_microphysics(on_faces(dq, T), on_faces(dq, rho), on_faces(dq, opacity), on_faces(dq, Cp), &
         on_faces(dq, X), kappa, nu, status, message)
      if (status == closure_ok) call closure_composition_diffusivity( &
         on_faces(dq, T), on_faces(dq, rho), on_faces(dq, X), kappa_mu, status, message)
      if (status /= closure_ok) then
         call spoil(diffusivity, turbulent_viscosity)
         return
      end if

      call closure_step_mixing(law, dt, r, on_faces(dq, rho), am_nu_omega, brunt_N2, &
         without_noise(brunt_N2_composition_term, brunt_N2), omega, kappa, nu, kappa_mu, min(r, scale_height), &
         diffusivity, turbulent_viscosity, status, message)
   end subroutine closure_mesa_step_mixing

   ! In a uniform layer MESA's composition term is rounding, near 1e-10 of N^2, which would drive fingering. N^2
   ! vanishes at a convective edge and the rounding does not, so the scale is the largest N^2 nearby.
   function without_noise(term, n2) result(cleaned)
      real(dp), intent(in) :: term(:), n2(:)
      real(dp) :: cleaned(size(term))
      integer, parameter :: reach = 5
      integer :: k
      cleaned = term

      ! A NaN is left for the library to name, and is found by its bits, since comparing one may trap.
      if (any(ibits(transfer([term, n2], [0_int64]), 52, 11) == 2047)) return
      do k = 1, size(term)
         if (abs(term(k)) < 1e-8_dp*maxval(abs(n2(max(k - reach, 1):min(k + reach, size(n2)))))) cleaned(k) = 0
      end do
   end function without_noise

   ! Face k lies between the cells k - 1 and k, and MESA weights each by the mass of the other.
   function on_faces(dq, cells) result(faces)
      real(dp), intent(in) :: dq(:), cells(:)
      real(dp) :: faces(size(cells))
      integer :: nz
      nz = size(cells)
      faces(1) = cells(1)
      faces(2:) = (dq(:nz - 1)*cells(2:) + dq(2:)*cells(:nz - 1))/(dq(:nz - 1) + dq(2:))
   end function on_faces

   subroutine check_sizes(sizes, status, message, first_output, second_output, regime)
      integer, intent(in) :: sizes(:)
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      real(dp), intent(out) :: first_output(:)
      real(dp), intent(out), optional :: second_output(:)
      integer, intent(out), optional :: regime(:)
      character(len=closure_message_size) :: text

      status = closure_ok
      message = ''
      if (all(sizes == sizes(1))) return
      status = closure_bad_argument
      write (text, '(a, *(1x, i0))') 'The arrays must have one size, but in order they have', sizes
      message = text
      call spoil(first_output, second_output)
      if (present(regime)) regime = closure_bad_data
   end subroutine check_sizes

   subroutine spoil(first_output, second_output)
      real(dp), intent(out) :: first_output(:)
      real(dp), intent(out), optional :: second_output(:)
      first_output = nan
      if (present(second_output)) second_output = nan
   end subroutine spoil

end module closure_model
