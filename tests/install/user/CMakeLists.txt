# A user's project, which builds the examples in EXAMPLES. It fetches Chime from CHIME_URL at
# CHIME_COMMIT if they are given, and otherwise finds an installed one.
cmake_minimum_required(VERSION 3.18)
project(user LANGUAGES C)

if(CHIME_URL)
    set(settings CMAKE_BUILD_TYPE CMAKE_C_FLAGS CMAKE_C_STANDARD CMAKE_EXPORT_COMPILE_COMMANDS
        CMAKE_INSTALL_LIBDIR CPACK_GENERATOR)
    foreach(setting IN LISTS settings)
        set(earlier_${setting} "${${setting}}")
    endforeach()
    include(FetchContent)
    FetchContent_Declare(chime GIT_REPOSITORY ${CHIME_URL} GIT_TAG ${CHIME_COMMIT})
    FetchContent_MakeAvailable(chime)
    foreach(setting IN LISTS settings)
        if(NOT "${${setting}}" STREQUAL "${earlier_${setting}}")
            message(FATAL_ERROR "Chime changed ${setting}")
        endif()
    endforeach()
    if(TARGET chime_testing)
        message(FATAL_ERROR "Chime added its tests")
    endif()
else()
    find_package(chime 0.1 REQUIRED)
endif()

get_target_property(options chime::chime INTERFACE_COMPILE_OPTIONS)
if(NOT "-ffp-contract=off" IN_LIST options)
    message(FATAL_ERROR "chime::chime lets a user's kernel round differently on each CPU")
endif()

file(GLOB sources ${EXAMPLES}/*.c)
foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE chime::chime)
endforeach()

add_custom_target(version ALL COMMAND chime::program --version > version.txt)
