find_package(assimp REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(ZLIB REQUIRED)

understudy_library(understudy_import understudy_retarget)
target_link_libraries(understudy_import PRIVATE assimp::assimp meshoptimizer::meshoptimizer ZLIB::ZLIB)
