! As mpi.c: each rank owns some slabs of the unit cube.
module over_mpi
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use gsl_adq
  use mpi_f08
  implicit none

  type, extends(gsl_adq_team) :: mpi_team
    type(MPI_Comm) :: comm
  contains
    procedure :: reduce
  end type

  type, extends(gsl_adq_batch_function) :: coulomb
    real(dp) :: nucleus(3)
  contains
    procedure :: evaluate
  end type
contains
  ! MPI_Allreduce need not give every rank the same bits.
  integer function reduce(team, values, how) result(error)
    class(mpi_team), intent(in) :: team
    real(dp), intent(inout) :: values(:)
    integer, intent(in) :: how
    real(dp) :: own(size(values))

    own = values
    call MPI_Reduce(own, values, size(values), MPI_DOUBLE_PRECISION, &
                    merge(MPI_SUM, MPI_MAX, how == GSL_ADQ_SUM), 0, team%comm, error)
    if (error == 0) call MPI_Bcast(values, size(values), MPI_DOUBLE_PRECISION, 0, team%comm, error)
  end function

  subroutine evaluate(f, batch, values)
    class(coulomb), intent(in) :: f
    type(gsl_adq_batch), intent(inout) :: batch
    real(dp), intent(out) :: values(:, :)

    values(:, 1) = 1/norm2(batch%x - spread(f%nucleus, 1, size(values, 1)), dim=2)
  end subroutine
end module

program team
  use over_mpi
  implicit none
  integer, parameter :: slabs = 12
  type(coulomb), parameter :: f = coulomb([0.5_dp, 0.5_dp, 0.5_dp])
  type(gsl_adq_workspace) :: w
  type(gsl_adq_domain) :: domain
  real(dp) :: total(1)
  integer :: rank, ranks, slab

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call gsl_adq_domain_alloc(domain, 3)
  do slab = rank, slabs - 1, ranks
    call gsl_adq_domain_add_box(domain, [real(dp) :: slab, 0, 0]/slabs, &
                                [real(dp) :: slab + 1, slabs, slabs]/slabs)
  end do
  call gsl_adq_domain_add_point(domain, f%nucleus)
  call gsl_adq_workspace_alloc(w, 1000)
  call gsl_adq_run_team(f, domain, 0.0_dp, 1e-10_dp, w, mpi_team(MPI_COMM_WORLD), total)
  if (rank == 0) print "(f10.8)", total
  call gsl_adq_workspace_free(w)
  call gsl_adq_domain_free(domain)
  call MPI_Finalize()
end program
