//! The interactive modeler.
