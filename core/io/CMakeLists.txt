find_package(assimp REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(ZLIB REQUIRED)

understudy_library(understudy_io understudy_take understudy_retarget)
target_link_libraries(understudy_io PRIVATE assimp::assimp fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB)
