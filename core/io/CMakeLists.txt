find_package(fmt REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)
# Debian's CMake files for libzip ask for its command-line tools too.
find_library(ZIP_LIBRARY zip REQUIRED)

understudy_library(understudy_io understudy_motion fmt::fmt)
target_link_libraries(understudy_io PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> Iconv::Iconv ZLIB::ZLIB ${ZIP_LIBRARY})
