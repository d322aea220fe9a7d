//! Name resolution: from syntax trees to the class table.
