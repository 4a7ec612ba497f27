find_package(fmt REQUIRED)
find_library(UTF8PROC utf8proc REQUIRED)

understudy_library(understudy_language understudy_nn understudy_scene fmt::fmt)
target_link_libraries(understudy_language PRIVATE ${UTF8PROC})
