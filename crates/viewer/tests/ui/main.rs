//! Tests that drive the modeler with pointer and key events.
