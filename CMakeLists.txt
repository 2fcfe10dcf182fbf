cmake_minimum_required(VERSION 3.18)
project(chime VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Vector-machine simulator and performance-modelling framework")

option(CHIME_WERROR "Treat compiler warnings as errors" OFF)
option(CHIME_PAPI "Read counters through PAPI, if it is installed" ON)
option(CHIME_MPI "Run on MPI ranks, if MPI is installed" ON)
option(CHIME_PETSC "Build the benchmark with PETSc as its peer" OFF)
option(CHIME_TESTS "Build the tests" ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET hwloc>=2.1 inih jansson libarchive lapacke)
find_library(METIS_LIBRARY metis REQUIRED)
find_package(Threads REQUIRED)

include(cmake/Embed.cmake)
chime_embed(machine_files "machines/*.ini")
chime_embed(published_files "experiments/published/*.csv")
chime_embed(study_files "experiments/studies/*.ini")
chime_embed(plot_files "analysis/chime_plot/*.py")

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
     support/*.c vmodel/*.c kernels/*.c solvers/*.c analysis/*.c experiments/*.c)
list(FILTER library_sources EXCLUDE REGEX "/experiments/benchmark/[^/]*$")
add_library(chime_core STATIC ${library_sources} ${machine_files} ${published_files} ${study_files} ${plot_files})
set_target_properties(chime_core PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(chime_core PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(chime_core PUBLIC _GNU_SOURCE CHIME_VERSION="${PROJECT_VERSION}")
# No contraction into fused multiply-adds: every CPU then computes the same bits.
target_compile_options(chime_core PUBLIC
    -Wall -Wextra -Wshadow -Wno-psabi -ffp-contract=off -fno-math-errno
    $<$<BOOL:${CHIME_WERROR}>:-Werror>)
target_link_libraries(chime_core PUBLIC OpenMP::OpenMP_C Threads::Threads PkgConfig::LIBRARIES ${METIS_LIBRARY} m)

if(CHIME_PAPI)
    pkg_check_modules(PAPI IMPORTED_TARGET papi)
endif()
if(CHIME_PAPI AND PAPI_FOUND)
    target_compile_definitions(chime_core PUBLIC CHIME_HAVE_PAPI)
    target_link_libraries(chime_core PUBLIC PkgConfig::PAPI)
endif()

if(CHIME_MPI)
    find_package(MPI COMPONENTS C)
endif()
if(CHIME_MPI AND MPI_C_FOUND)
    target_compile_definitions(chime_core PUBLIC CHIME_HAVE_MPI)
    target_link_libraries(chime_core PRIVATE MPI::MPI_C)
endif()

file(GLOB program_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(chime ${program_sources})
target_link_libraries(chime PRIVATE chime_core)

file(GLOB benchmark_sources CONFIGURE_DEPENDS experiments/benchmark/*.c)
add_executable(chime-benchmark EXCLUDE_FROM_ALL ${benchmark_sources})
target_link_libraries(chime-benchmark PRIVATE chime_core)
if(CHIME_PETSC)
    pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc)
    target_compile_definitions(chime-benchmark PRIVATE CHIME_HAVE_PETSC)
    target_link_libraries(chime-benchmark PRIVATE PkgConfig::PETSC MPI::MPI_C)
endif()

if(CHIME_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
