# Gives the target Understudy::stage, and Understudy_ASSETS, the folder of weights and example scenes.
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 NO_MODULE)
find_dependency(fmt)
find_dependency(Iconv)
find_dependency(ZLIB)

include("${CMAKE_CURRENT_LIST_DIR}/UnderstudyTargets.cmake")
get_filename_component(Understudy_ASSETS "${CMAKE_CURRENT_LIST_DIR}/../../../share/understudy" ABSOLUTE)
set_property(TARGET Understudy::stage APPEND PROPERTY INTERFACE_COMPILE_DEFINITIONS
             "UNDERSTUDY_INSTALLED_ASSETS=\"${Understudy_ASSETS}\"")
