# The fuzzer. It needs Clang, and the flags that scripts/fuzz gives to the whole build.
add_executable(chime-fuzz main.c ../fuzz_targets.c)
target_link_libraries(chime-fuzz PRIVATE chime_core)
target_link_options(chime-fuzz PRIVATE -fsanitize=fuzzer)
set_target_properties(chime-fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# No parser runs a kernel or a solver, and instrumenting them would take most of the build's time.
get_target_property(unreached chime_core SOURCES)
list(FILTER unreached INCLUDE REGEX
     "/(kernels|solvers/(distributed|krylov|multilevel|preconditioners))/[^/]*$")
set_source_files_properties(${unreached} TARGET_DIRECTORY chime_core
                            PROPERTIES COMPILE_OPTIONS "-O0;-g0;-fno-sanitize=all")

# Every name is compared with every known one by edit distance. Tracing that is slow, and no guide.
set_source_files_properties(${PROJECT_SOURCE_DIR}/support/names.c TARGET_DIRECTORY chime_core
                            PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=fuzzer-no-link")
