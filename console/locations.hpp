#pragma once

#include <filesystem>
#include <string>

#include "core/plant/plant.hpp"

// Where things are when the command line does not say.
namespace cuisine {

/// A shipped plant's folder, given its name, or else the path as it is. Throws InputError.
std::filesystem::path locate_plant(const std::string& name_or_path);
/// The plant's own "pictures" folder, or else the shipped pictures of the plant of that name.
std::filesystem::path picture_folder(const Plant& plant);
/// The folder of the JSON Schemas for plant files.
std::filesystem::path schema_folder();
std::filesystem::path default_state_folder(const std::string& plant_name);
/// In a folder that only this user can enter.
std::filesystem::path default_socket();

}  // namespace cuisine
