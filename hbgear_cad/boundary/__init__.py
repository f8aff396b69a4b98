"""The solid's faces, edges and vertices as plain data, which any Open CASCADE host can load."""
