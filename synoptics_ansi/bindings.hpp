#pragma once

#include <string>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "synoptics_ansi/picture.hpp"

// These tie a placeholder to the kitchen, or throw a Refusal that says what is wrong with the name.
namespace cuisine::synoptics {

/// `binding` is a device, with ":alarm" after it if it is bad news when it is on.
Symbol bind_symbol(Spot spot, const std::string& binding, const Kitchen& kitchen);
/// `binding` is a kind of value and its arguments, such as "dosed:3:SODA".
void bind_field(Field& field, const std::string& binding, const Kitchen& kitchen);
void bind_gauge(Gauge& gauge, const std::string& vessel, const Kitchen& kitchen);

/// Every kind of field with every name of the right sort, whether or not it has such a value.
std::vector<std::string> conceivable_fields(const Plant& plant);
/// The columns that a field of this kind needs.
int usual_width(const std::string& binding);

/// The entry of a catalog that a binding names.
template <class T>
const T& named(const Catalog<T>& catalog, const std::string& name) {
  const Id<T> id = catalog.find(name);
  if (!id) {
    throw Refusal(std::string("there is no ") + T::noun + " " + name +
                  suggestion(name, catalog.names()));
  }
  return catalog[id];
}

}  // namespace cuisine::synoptics
