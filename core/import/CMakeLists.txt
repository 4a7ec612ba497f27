find_package(assimp REQUIRED)

understudy_library(understudy_import understudy_io)
target_link_libraries(understudy_import PRIVATE assimp::assimp)
