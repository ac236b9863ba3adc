import React from 'react';

/** An app's own error boundary. It shows `!message` on a button that resets it. */
export class Catch extends React.Component {
  state = { caught: undefined };
  static getDerivedStateFromError = (error) => ({ caught: { error } });
  reset = () => this.setState({ caught: undefined });

  render() {
    const { caught } = this.state;
    if (!caught) return this.props.children;
    return (
      <button id={this.props.id} data-caught onClick={this.reset}>
        !{caught.error?.message}
      </button>
    );
  }
}
