find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
pybind11_add_module(understudy_native NO_EXTRAS ${sources})
target_link_libraries(understudy_native PRIVATE understudy_commands)
# The work is done in the libraries, whose names are kept from other modules of the same process.
target_compile_options(understudy_native PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_options(understudy_native PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(understudy_native PROPERTIES OUTPUT_NAME _native)

# The build's python folder holds the package as well, for tests and benchmarks.
if(NOT SKBUILD)
  set(package ${PROJECT_BINARY_DIR}/python/understudy)
  set_target_properties(understudy_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB linked CONFIGURE_DEPENDS understudy/*.py)
  foreach(path IN LISTS linked ITEMS ${PROJECT_SOURCE_DIR}/assets)
    get_filename_component(name ${path} NAME)
    file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
  endforeach()
endif()

# What the wheel holds besides the files in understudy/. A plain `cmake --install` leaves it out.
set(wheel COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS understudy_native LIBRARY DESTINATION understudy ${wheel})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/assets DESTINATION understudy ${wheel}
        PATTERN text-model EXCLUDE PATTERN icon.* EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/docs/notices.md DESTINATION understudy RENAME NOTICES.md ${wheel})
