/* The only code that calls MPI. It is a module, so that a run without a launcher never loads MPI.
 * The calls are not checked, because by default MPI ends all ranks on any failure. */
#include "base/cluster.h"

#include <mpi.h>

/* Synchronous, so that rank 0 is not flooded while it writes the others' rows. */
static void send_bytes(int to, const void *bytes, size_t size)
{
    MPI_Ssend(bytes, (int)size, MPI_BYTE, to, 0, MPI_COMM_WORLD);
}

static size_t receive_bytes(int from, void *bytes, size_t capacity)
{
    MPI_Status status;
    int size = 0;
    MPI_Recv(bytes, (int)capacity, MPI_BYTE, from, 0, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_BYTE, &size);
    return (size_t)size;
}

static void broadcast(int from, void *bytes, size_t size)
{
    MPI_Bcast(bytes, (int)size, MPI_BYTE, from, MPI_COMM_WORLD);
}

static int least(int value)
{
    int result = 0;
    MPI_Allreduce(&value, &result, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return result;
}

static void finish(void)
{
    /* A launcher ends all ranks when one fails, so wait until rank 0 has printed its message. */
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
}

bool larmor_cluster_start(struct cluster *cluster)
{
    int provided = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
        return false;
    *cluster = (struct cluster){.send = send_bytes,
                                .receive = receive_bytes,
                                .broadcast = broadcast,
                                .least = least,
                                .finish = finish};
    MPI_Comm machine;
    MPI_Comm_rank(MPI_COMM_WORLD, &cluster->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &cluster->size);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &cluster->local_size);
    MPI_Comm_free(&machine);
    return true;
}
