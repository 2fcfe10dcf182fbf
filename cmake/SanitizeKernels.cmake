# A kernel is small only once its ISA state is in registers, and checks of scopes and pointers keep
# that state in memory: the kernels would compile for minutes. Their arrays and integers are still
# checked.
file(GLOB kernel_sources ${PROJECT_SOURCE_DIR}/kernels/*.c)
set(kernel_checks
    -fno-sanitize=undefined -fsanitize=signed-integer-overflow,shift,integer-divide-by-zero
    -fno-sanitize-address-use-after-scope -g0
    $<$<C_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
set_source_files_properties(${kernel_sources} PROPERTIES COMPILE_OPTIONS "${kernel_checks}")
