find_package(ZLIB REQUIRED)

understudy_library(understudy_export understudy_import)
target_link_libraries(understudy_export PRIVATE ZLIB::ZLIB)
