# find_package(chime) gives chime::chime, the library, and chime::program.
include("${CMAKE_CURRENT_LIST_DIR}/chime-targets.cmake")
