! The diffusion of Omega by the scheme of MESA's solve_omega_mix, with its default controls and spherical shells.
! Omega and the viscosity are on faces, the surface first. Cell k lies below face k.
module mesa_omega
   use, intrinsic :: iso_fortran_env, only: dp => real64, qp => real128
   implicit none
   private
   public :: centred_shear, inertia, diffuse

   real(dp), parameter, public :: pi = acos(-1.0_dp)

contains

   function centred_shear(r, omega) result(shear)
      real(dp), intent(in) :: r(:), omega(:)
      real(dp) :: shear(size(r))
      integer :: nz
      nz = size(r)
      shear = 0
      shear(2:nz - 1) = r(2:nz - 1)*(omega(:nz - 2) - omega(3:))/(r(:nz - 2) - r(3:))
   end function centred_shear

   ! A face has half of each cell beside it, and the last one has all of the central cell.
   function inertia(r, dm)
      real(dp), intent(in) :: r(:), dm(:)
      real(dp) :: inertia(size(r))
      inertia = (dm + eoshift(dm, -1))/2
      inertia(size(r)) = inertia(size(r)) + dm(size(r))/2
      inertia = inertia*2*r**2/3
   end function inertia

   ! From 4 to 20 backward Euler substeps, through all of which the viscosity is held.
   subroutine diffuse(r, dm, rho, viscosity, time, omega)
      real(dp), intent(in) :: r(:), dm(:), rho(:), viscosity(:), time
      real(dp), intent(inout) :: omega(:)
      real(dp) :: weight(size(r)), link(0:size(r)), torque(size(r)), left, dt, conductance
      integer :: nz, k, substep

      nz = size(r)
      weight = inertia(r, dm)
      link = 0
      do k = 1, nz - 1
         conductance = (pi*(r(k) + r(k + 1))**2*rho(k))**2/dm(k)*2/(1/viscosity(k) + 1/viscosity(k + 1))
         link(k) = min(conductance, 1d13*min(dm(k), dm(k + 1))/time)*(r(k)**2 + r(k + 1)**2)/3
      end do

      left = time
      do substep = 1, 20
         torque = link(:nz - 1)*(eoshift(omega, -1) - omega) + link(1:)*(eoshift(omega, 1) - omega)
         dt = minval(max(abs(omega), 1d-12)/max(abs(torque)/weight, 1d-99))/2
         dt = min(max(dt, 1d-6*left), time/4)
         dt = merge(left, min(dt, left/2), dt >= left .or. substep == 20)
         omega = implicit_step(real(weight, qp), real(dt*link, qp), real(omega, qp))
         omega(1) = omega(2)
         left = left - dt
         if (left <= 1d-10*time) exit
      end do
   end subroutine diffuse

   function implicit_step(weight, link, old) result(new)
      real(qp), intent(in) :: weight(:), link(0:), old(:)
      real(dp) :: new(size(old))
      real(qp) :: pull(0:size(old)), x(0:size(old) + 1), pivot
      integer :: k

      pull = 0
      x = 0
      do k = 1, size(old)
         pivot = weight(k) + link(k) + link(k - 1)*(1 - pull(k - 1))
         pull(k) = link(k)/pivot
         x(k) = (weight(k)*old(k) + link(k - 1)*x(k - 1))/pivot
      end do
      do k = size(old), 1, -1
         x(k) = x(k) + pull(k)*x(k + 1)
      end do
      new = real(x(1:size(old)), dp)
   end function implicit_step

end module mesa_omega
