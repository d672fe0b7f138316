cmake_minimum_required(VERSION 3.18...3.31)
project(eulertrace LANGUAGES CXX)

if(MSVC)
  message(FATAL_ERROR "eulertrace needs GCC or Clang (on Windows, use WSL)")
endif()

option(EULERTRACE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

if(EULERTRACE_SANITIZE)
  add_compile_options(-O1 -g -fsanitize=address,undefined,float-cast-overflow
                      -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# Each native/PACKAGE/NAME.cpp is the module eulertrace._native.NAME.
file(GLOB kernels CONFIGURE_DEPENDS native/*/*.cpp)
foreach(source ${kernels})
  get_filename_component(name ${source} NAME_WE)
  nanobind_add_module(${name} NOMINSIZE ${source})
  target_include_directories(${name} PRIVATE native)
  # The exactness proofs count every rounding, so the compiler may not fuse operations.
  target_compile_options(${name} PRIVATE -ffp-contract=off -fno-fast-math -Wall -Wextra)
  install(TARGETS ${name} LIBRARY DESTINATION eulertrace/_native)
endforeach()

# Their loops run over a few words, where vector prologues and memcpy calls are a net loss.
foreach(name hashed_tables ruled_tables)
  target_compile_options(${name} PRIVATE -fno-tree-vectorize
                         $<$<CXX_COMPILER_ID:GNU>:-fno-tree-loop-distribute-patterns>)
endforeach()
