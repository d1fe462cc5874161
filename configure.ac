AC_PREREQ([2.69])
AC_INIT([Larmor], [1.2.0], [], [larmor])
AC_CONFIG_SRCDIR([core/include/larmor/plugin.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_HEADERS([build-aux/config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

dnl Autoconf clears core dumps with `rm -f core`, which trips over the folder of that name.
rm () {
  for larmor_word
  do
    shift
    test "$larmor_word" = core || set -- "$@" "$larmor_word"
  done
  command rm "$@"
}

: "${CFLAGS=-O3 -g}"
AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([dlopen disable-static])
AC_OPENMP

PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR
PKG_CHECK_MODULES([YAML], [yaml-0.1], [],
  [AC_MSG_ERROR([libyaml is missing; install libyaml-dev, or run ./quickstart])])
PKG_CHECK_MODULES([ZLIB], [zlib], [],
  [AC_MSG_ERROR([zlib is missing; install zlib1g-dev, or run ./quickstart])])
PKG_CHECK_MODULES([EXPAT], [expat], [],
  [AC_MSG_ERROR([expat is missing; install libexpat1-dev, or run ./quickstart])])
AC_CHECK_HEADER([ltdl.h], [],
  [AC_MSG_ERROR([libltdl is missing; install libltdl-dev, or run ./quickstart])])
AC_SEARCH_LIBS([sqrt], [m])
AC_CHECK_FUNCS([fopencookie])
larmor_saved_LIBS=$LIBS
AC_SEARCH_LIBS([lt_dlopen], [ltdl], [], [AC_MSG_ERROR([cannot link libltdl])])
AC_SEARCH_LIBS([dladdr], [dl])
AC_SEARCH_LIBS([pthread_once], [pthread])
AC_SUBST([CORE_LIBS], ["$LIBS"])
LIBS=$larmor_saved_LIBS

dnl Each is used if it is found. --with-X makes its absence an error, and --without-X skips it.
AC_DEFUN([LARMOR_OPTIONAL], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [$4])])
  have_$1=no
  for larmor_module in $3; do
    AS_IF([test "$with_$1" != no && test "$have_$1" = no],
      [PKG_CHECK_MODULES([$2], [$larmor_module], [have_$1=yes], [:])])
  done
  AS_IF([test "$with_$1" = yes && test "$have_$1" = no],
    [AC_MSG_ERROR([$2 is missing; install it, or set $2[]_CFLAGS and $2[]_LIBS])])
  $2_CFLAGS=`echo " $$2_CFLAGS" | sed 's/ -I/ -isystem /g'`
  AC_SUBST([have_$1])
  AM_CONDITIONAL([HAVE_$2], [test "$have_$1" = yes])])
LARMOR_OPTIONAL([hdf5], [HDF5], [hdf5-serial hdf5], [build without HDF5 files, in or out])
LARMOR_OPTIONAL([netcdf], [NETCDF], [netcdf], [build without the files of VMEC and MAKEGRID])
LARMOR_OPTIONAL([openblas], [OPENBLAS], [openblas], [build without the solver of electrodes])
LARMOR_OPTIONAL([mpi], [MPI], [mpi-c ompi-c mpich], [build without MPI])

PKG_CHECK_MODULES([CHECK], [check >= 0.13], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

dnl Sets the variable $1 to the linker's option $2, if the linker knows it. That of macOS does not.
AC_DEFUN([LARMOR_LINKER_OPTION], [
  AC_MSG_CHECKING([whether the linker takes $2])
  larmor_saved_LDFLAGS=$LDFLAGS
  LDFLAGS="$LDFLAGS $2"
  AC_LINK_IFELSE([AC_LANG_PROGRAM()], [$1="$2"; AC_MSG_RESULT([yes])], [$1=; AC_MSG_RESULT([no])])
  LDFLAGS=$larmor_saved_LDFLAGS
  AC_SUBST([$1])])
LARMOR_LINKER_OPTION([NO_UNDEFINED], [-Wl,-z,defs])
LARMOR_LINKER_OPTION([OWN_SYMBOLS], [-Wl,-Bsymbolic])

dnl What lets loops over a batch vectorise. None of these changes a result's accuracy.
dnl With a built-in sin, GCC would merge sin and cos into a call that has no vector form.
VECTOR_CFLAGS="-fno-math-errno -fno-trapping-math"
dnl GCC would also split a loop that stores a zero component, to call memset for that.
dnl Clang would warn of each loop that calls libm, and so stays scalar.
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[#ifdef __clang__
#error
#endif]])], [VECTOR_CFLAGS="$VECTOR_CFLAGS -fno-tree-loop-distribute-patterns"],
  [VECTOR_CFLAGS="$VECTOR_CFLAGS -Wno-pass-failed"])
AC_SUBST([VECTOR_CFLAGS])
AC_SUBST([KERNEL_CFLAGS], ["$VECTOR_CFLAGS -ffp-contract=fast -fno-builtin-sin"])

AC_ARG_ENABLE([strict],
  [AS_HELP_STRING([--enable-strict], [make strict compiler warnings on the source errors])])
AC_SUBST([STRICT_CFLAGS], ["-Werror -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
-Wmissing-prototypes -Wold-style-definition -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla \
-Wdouble-promotion"])
WARNING_CFLAGS="-Wall -Wextra"
AS_IF([test "$enable_strict" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS $STRICT_CFLAGS"])
AC_SUBST([WARNING_CFLAGS])

AC_ARG_ENABLE([relocatable],
  [AS_HELP_STRING([--enable-relocatable],
    [find the plugins from the command or the library, so that the whole prefix can be moved])])
larmor_relocatable=0
AS_IF([test "$enable_relocatable" = yes], [
  AS_CASE(["$bindir $libdir"],
    ['${exec_prefix}/bin ${exec_prefix}/lib'|"$prefix/bin $prefix/lib"], [],
    [AC_MSG_ERROR([--enable-relocatable needs --bindir=PREFIX/bin and --libdir=PREFIX/lib])])
  larmor_relocatable=1
  pkgconfig_prefix='${pcfiledir}/../..'
  pkgconfig_libdir='${exec_prefix}/lib'],
  [pkgconfig_libdir=$libdir
   pkgconfig_prefix=$prefix
   test "$prefix" != NONE || pkgconfig_prefix=$ac_default_prefix])
AC_DEFINE_UNQUOTED([RELOCATABLE], [$larmor_relocatable], [Whether the installation can be moved.])
AC_SUBST([pkgconfig_prefix])
AC_SUBST([pkgconfig_libdir])

AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers], [build with AddressSanitizer and UBSan])])
AS_IF([test "$enable_sanitizers" = yes],
  [CFLAGS="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all $CFLAGS"])
AM_CONDITIONAL([SANITIZED], [test "$enable_sanitizers" = yes])

AC_CONFIG_FILES([Makefile
  larmor.pc:core/larmor.pc.in
  larmor-plugin.pc:core/larmor-plugin.pc.in
  larmor-uninstalled.pc:core/larmor-uninstalled.pc.in
  larmor-plugin-uninstalled.pc:core/larmor-plugin-uninstalled.pc.in])
AC_OUTPUT
AC_MSG_NOTICE([HDF5 (openPMD): $have_hdf5; netCDF (vmec, mgrid): $have_netcdf])
AC_MSG_NOTICE([OpenBLAS (electrodes): $have_openblas; MPI: $have_mpi])
